@Eu.Gen-SMI.115 @basic
Feature: Eu.Gen-SMI.115 NO_SMI_CONNECTION to ESTABLISH_SMI_CONNECTION
  A device that becomes ready for maintenance without a connection starts to connect.

  Scenario: SMI-115-after-boot: A device that has booted connects to the MDM
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    And the MDM connects and subscribes
    Then UpdateInitState stays "false"
    And the device is in ESTABLISH_SMI_CONNECTION

  @also-later @quick
  Scenario: SMI-115-after-release: A device that is released from operation connects to the MDM
    Given the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    When the interlocking releases the device for maintenance
    Then the device dials the MDM
    And the device is in ESTABLISH_SMI_CONNECTION

  @also-later
  Scenario: SMI-115-not-in-connected: A connected device does not connect again when it is released
    Given the MDM has connected outside maintenance
    And the device is OPERATIONAL
    When the interlocking releases the device for maintenance
    Then the device does not wait for a new registration

  Scenario: SMI-115-waiting-for-pdi: A device that is released while the interlocking connects dials the MDM
    Given the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in WAITING_FOR_PDI
    When the interlocking releases the device for maintenance
    Then the device dials the MDM
    And the device is in ESTABLISH_SMI_CONNECTION
