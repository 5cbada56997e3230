@Eu.Gen-SMI.83 @basic
Feature: Eu.Gen-SMI.83 UPDATE_ITEM_i to MDM_INTERACTION_FOR_ITEM_i
  However the work on one item ends, the device waits for the MDM again.

  @also-later @also-asynchronous @quick
  Scenario: SMI-83-after-preload: The device waits for the MDM again after a preload
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    Then the device is in MDM_INTERACTION_FOR_ITEM_i

  @each-kind @also-later @also-asynchronous
  Scenario: SMI-83-after-abort: The device waits for the MDM again after an abort
    Given the device is in maintenance and the MDM is connected
    And a preload of the item was aborted
    Then the device is in MDM_INTERACTION_FOR_ITEM_i
