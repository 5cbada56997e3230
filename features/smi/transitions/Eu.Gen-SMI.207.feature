@Eu.Gen-SMI.207 @basic
Feature: Eu.Gen-SMI.207 The junction to Final1, when verification fails
  Data that fails verification aborts the preload.

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-207-rejected: Damaged data aborts the preload
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a damaged payload
    Then the item's PreloadState becomes "PreloadingAborted"

  Scenario: SMI-207-after-abort: Damaged data aborts a preload that follows an aborted transfer
    Given the device is in maintenance and the MDM is connected
    And a preload of the item was aborted
    When the MDM preloads the item with a damaged payload
    Then the item's PreloadState becomes "PreloadingAborted"

  @each-item @also-later @also-asynchronous
  Scenario: SMI-207-goes-on: The update goes on after data was rejected
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a damaged payload
    Then the item's PreloadState becomes "PreloadingAborted"
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  @each-item @also-later @also-asynchronous
  Scenario: SMI-207-not-for-good-data: Good data does not abort the preload
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a good payload
    Then the device does not reject the data

  @each-item @also-later @also-asynchronous
  Scenario: SMI-207-readiness: After rejected data, an item that was ready is not ready in the next update
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    When the MDM preloads the item with a damaged payload
    Then the item's PreloadState becomes "PreloadingAborted"
    Given the next update has begun
    Then the item's ActivationState is "NotYetActivatable"

  @also-later @also-asynchronous
  Scenario: SMI-207-others: Rejecting the data of one item leaves the other items alone
    Given the device is in maintenance and the MDM is connected
    And another item is preloaded
    And the MDM has started to preload the item
    And the MDM has noted what the device shows
    When the MDM writes a damaged payload
    And the MDM finishes the preload
    Given verification is over
    Then the other items are unchanged

  @repeated
  Scenario: SMI-207-endurance: Three dozen damaged payloads in one update are all rejected
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a damaged payload
    Then the device does not accept the data
