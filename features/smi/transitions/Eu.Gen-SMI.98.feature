@Eu.Gen-SMI.98 @basic
Feature: Eu.Gen-SMI.98 PRELOADING to the junction
  When the transfer ends, the device verifies what it has received.

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-98-verify: Good and damaged data end differently
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a damaged payload
    Then verification is over
    And the device does not accept the data
    When the MDM preloads the item with a good payload
    Then verification is over

  @also-later @also-asynchronous
  Scenario: SMI-98-after-abort: Ending a transfer that was aborted changes nothing
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And the MDM writes a good payload
    And the MDM sends AbortUpdateProcess
    And the item's PreloadState becomes "PreloadingAborted"
    And the MDM has noted what the device shows
    When the MDM finishes the preload
    Then no variable changes, and the device does not reboot

  @bl4r3 @also-later @also-asynchronous
  Scenario: SMI-98-close-alone: Closing the file does not end the preload
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And the MDM writes a good payload
    And the MDM has noted what the device shows
    When the MDM only closes the item's PreloadFile
    Then nothing changes
