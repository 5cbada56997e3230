@Eu.Gen-SMI.223 @basic
Feature: Eu.Gen-SMI.223 Con_tmax_SMI_Connection
  It can be set from 1 to 60 s in steps of 1 s, and is 20 s by default. Each value is measured on the
  device.

  Scenario: SMI-223-default: Con_tmax_SMI_Connection defaults to 20 s
    When Con_tmax_SMI_Connection is left unset, which means 20 s
    Given the device is reset while its state is watched
    When the MDM stays silent
    Then the device stays "WAITING_FOR_DATA_UPDATE" until Con_tmax_SMI_Connection is about to expire
    And the device becomes "WAITING_FOR_PDI_OR_MAINTENANCE" when Con_tmax_SMI_Connection expires

  Scenario Outline: SMI-223-<case>: Con_tmax_SMI_Connection runs for <seconds> s when it is set to that
    When Con_tmax_SMI_Connection is set to <seconds> s
    Given the device is reset while its state is watched
    When the MDM stays silent
    Then the device stays "WAITING_FOR_DATA_UPDATE" until Con_tmax_SMI_Connection is about to expire
    And the device becomes "WAITING_FOR_PDI_OR_MAINTENANCE" when Con_tmax_SMI_Connection expires

    @quick
    Examples:
      | case    | seconds |
      | minimum | 1       |

    Examples:
      | case    | seconds |
      | between | 37      |
      | maximum | 60      |
