@Eu.Gen-SMI.220 @basic
Feature: Eu.Gen-SMI.220 Con_tmax_DataInstallation
  It can be set from 30 to 300 s in steps of 30 s, and is 60 s by default. Each value is measured on the
  device.

  Scenario: SMI-220-default: Con_tmax_DataInstallation defaults to 60 s
    When Con_tmax_DataInstallation is left unset, which means 60 s
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires

  Scenario Outline: SMI-220-<case>: Con_tmax_DataInstallation runs for <seconds> s when it is set to that
    When Con_tmax_DataInstallation is set to <seconds> s
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires

    @quick
    Examples:
      | case    | seconds |
      | minimum | 30      |

    @long
    Examples:
      | case    | seconds |
      | between | 90      |
      | maximum | 300     |

  @bl4r4 @long
  Scenario: SMI-220-per-item: Each item has its own value of Con_tmax_DataInstallation
    When Con_tmax_DataInstallation is set to 90 s for the item and 30 s for the others
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
    Given the item is the last one that needs no reboot
    And the item is being activated and its installation stalls
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
