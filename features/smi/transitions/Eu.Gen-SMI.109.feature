@Eu.Gen-SMI.109 @basic
Feature: Eu.Gen-SMI.109 ESTABLISH_SMI_CONNECTION to NO_SMI_CONNECTION
  If the MDM does not register in Con_tmax_SMI_Connection, the device gives up the update.

  Scenario: SMI-109-timeout: A device whose MDM does not register gives up when Con_tmax_SMI_Connection expires
    Given the device is reset while its state is watched
    When the MDM stays silent
    Then the device stays "WAITING_FOR_DATA_UPDATE" until Con_tmax_SMI_Connection is about to expire
    And the device becomes "WAITING_FOR_PDI_OR_MAINTENANCE" when Con_tmax_SMI_Connection expires
    And the device is in NO_SMI_CONNECTION

  @also-later @quick
  Scenario: SMI-109-restart: Con_tmax_SMI_Connection starts anew each time the device connects
    Given the device is in ESTABLISH_SMI_CONNECTION
    And half of Con_tmax_SMI_Connection passes
    And the device is in maintenance and the MDM is connected
    And the update has ended
    And the MDM closes its session
    And the device is OPERATIONAL
    And the interlocking releases the device for maintenance
    And the device dials the MDM
    When the MDM stays silent
    Then the device stays "WAITING_FOR_DATA_UPDATE" until Con_tmax_SMI_Connection is about to expire
    And the device becomes "WAITING_FOR_PDI_OR_MAINTENANCE" when Con_tmax_SMI_Connection expires
    And the device is in NO_SMI_CONNECTION
