@Eu.Gen-SMI.208 @basic
Feature: Eu.Gen-SMI.208 The junction to Final1, when verification passes
  Data that passes verification is ready for activation, and not yet current.

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-208-accepted: Good data becomes ready
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a good payload
    Then the item's PreloadState becomes "NotYetPreloadable"
    And the item's ActivationState becomes "ReadyForActivation"
    And the item still runs the noted data

  @each-item @also-later @also-asynchronous
  Scenario: SMI-208-goes-on: The update goes on after data was accepted
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    Then the device is in MDM_INTERACTION_FOR_ITEM_i

  @each-item @also-later @also-asynchronous
  Scenario: SMI-208-not-for-damaged-data: Damaged data does not become ready
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a damaged payload
    Then the device does not accept the data

  @each-item @also-later @also-asynchronous
  Scenario: SMI-208-after-abort: Nothing of an aborted transfer spoils the next
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    And the MDM sends AbortUpdateProcess
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM preloads the item with a good payload
    Then the device does not reject the data

  @each-item @also-later @also-asynchronous
  Scenario: SMI-208-replaces: Newer data takes the place of data that waits
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    When the MDM preloads the item with a good payload
    Then the device does not reject the data

  @each-item @also-later @also-asynchronous
  Scenario: SMI-208-readiness: A preloaded item is still ready in the next update
    Given the device is in maintenance and the MDM is connected
    And the item has no preloaded data
    And the item is preloaded
    And the next update has begun
    Then the item's ActivationState is "ReadyForActivation"

  @also-later @also-asynchronous
  Scenario: SMI-208-others: Accepting the data of one item leaves the other items alone
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And each item has no preloaded data
    And the MDM has started to preload the item
    And the MDM has noted what the device shows
    When the MDM writes a good payload
    And the MDM finishes the preload
    Then verification is over
    And the other items are unchanged
    And the item still runs the noted data

  Scenario: SMI-208-together: Every item can be ready at the same time
    Given the device is in maintenance and the MDM is connected
    And each item is preloaded
    And the next update has begun
    Then each item's ActivationState is "ReadyForActivation"
