@Eu.Gen-SMI.222 @basic
Feature: Eu.Gen-SMI.222 Con_tmax_Response_MDM
  It can be set from 1 to 30 s in steps of 1 s, and is 10 s by default. Each value is measured on the
  device.

  Scenario: SMI-222-default: Con_tmax_Response_MDM defaults to 10 s
    When Con_tmax_Response_MDM is left unset, which means 10 s
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires

  Scenario Outline: SMI-222-<case>: Con_tmax_Response_MDM runs for <seconds> s when it is set to that
    When Con_tmax_Response_MDM is set to <seconds> s
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires

    @quick
    Examples:
      | case    | seconds |
      | minimum | 1       |

    Examples:
      | case    | seconds |
      | between | 17      |
      | maximum | 30      |
