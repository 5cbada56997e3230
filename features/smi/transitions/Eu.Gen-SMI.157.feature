@Eu.Gen-SMI.157 @basic
Feature: Eu.Gen-SMI.157 Entry of INITIALIZATION
  Each item becomes ready for a preload, and shows whether it can be activated. By reading R1 a preloaded
  item may show NotYetPreloadable.

  Scenario: SMI-157-nothing-preloaded: The first update initialises the items that have no preloaded data
    Given the device has just booted, if the bench can do that
    And the device is in maintenance and the MDM is connected
    And each item has no preloaded data
    Then each item's PreloadState is initialised to "ReadyForPreload"
    And each item's ActivationState is initialised to "NotYetActivatable"

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-157-after-abort: An update initialises an item whose last preload was aborted
    Given the device is in maintenance and the MDM is connected
    And a preload of the item was aborted
    And the next update has begun
    Then the item's PreloadState is initialised to "ReadyForPreload"
    And the item's ActivationState is initialised to "NotYetActivatable"

  @each-item @also-later
  Scenario: SMI-157-after-aborted-activation: An update initialises an item whose last activation was aborted (reading R2)
    Given the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    And the MDM sends AbortUpdateProcess
    And the item's ActivationState becomes "ActivationAborted"
    And the next update has begun
    Then the item's ActivationState is initialised to "ReadyForActivation" or "NotYetActivatable"
    And the item's ActivationState is "ReadyForActivation" or "NotYetActivatable"

  @preloading
  Scenario: SMI-157-asynchronous: An asynchronous preload initialises ActivationState too (reading R2)
    Given the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    And the MDM sends AbortUpdateProcess
    And the item's ActivationState becomes "ActivationAborted"
    And the device is in an asynchronous preload and the MDM is connected
    Then the item's ActivationState is initialised to "ReadyForActivation" or "NotYetActivatable"

  @each-item @also-later @also-asynchronous
  Scenario: SMI-157-preloaded: An update initialises an item with preloaded data as ready
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the next update has begun
    Then the item's ActivationState is initialised to "ReadyForActivation"
    And the item's PreloadState is initialised to "ReadyForPreload"
