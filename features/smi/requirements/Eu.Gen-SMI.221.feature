@Eu.Gen-SMI.221 @basic
Feature: Eu.Gen-SMI.221 Con_tmax_DataTransmission
  It can be set from 60 to 1800 s in steps of 60 s, and is 300 s by default. Each value is measured on the
  device.

  @long
  Scenario: SMI-221-default: Con_tmax_DataTransmission defaults to 300 s
    When Con_tmax_DataTransmission is left unset, which means 300 s
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires

  Scenario Outline: SMI-221-<case>: Con_tmax_DataTransmission runs for <seconds> s when it is set to that
    When Con_tmax_DataTransmission is set to <seconds> s
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires

    @quick
    Examples:
      | case    | seconds |
      | minimum | 60      |

    @long
    Examples:
      | case    | seconds |
      | between | 180     |
      | maximum | 1800    |

  @bl4r4 @long
  Scenario: SMI-221-per-item: Each item has its own value of Con_tmax_DataTransmission
    When Con_tmax_DataTransmission is set to 120 s for the item and 60 s for the others
    Given the device has booted with that setting
    And the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    Given the item is the last one
    And the MDM has started to preload the item
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
