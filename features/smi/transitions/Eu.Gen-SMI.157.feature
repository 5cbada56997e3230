@Eu.Gen-SMI.157 @basic
Feature: Eu.Gen-SMI.157 Entry of INITIALIZATION
  Each item becomes ready for a preload, and shows whether it can be activated. By reading R1 a preloaded
  item may show NotYetPreloadable.

  Scenario: SMI-157-nothing-preloaded: Items without preloaded data
    Given the device is in maintenance and the MDM is connected
    And for each item
      Given the item has no preloaded data
      Then the item's PreloadState is initialised to "ReadyForPreload"
      And the item's ActivationState is initialised to "NotYetActivatable"
    And end of loop

  Scenario: SMI-157-after-abort: Items whose last preload was aborted
    Given the device is in maintenance and the MDM is connected
    And for each item
      Given a preload of the item was aborted
    And end of loop
    And the next update has begun
    Then for each item
      Then the item's PreloadState is initialised to "ReadyForPreload"
    And end of loop

  Scenario: SMI-157-preloaded: Items with preloaded data
    Given the device is in maintenance and the MDM is connected
    And for each item
      Given the item is preloaded
    And end of loop
    And the next update has begun
    Then for each item
      Then the item's ActivationState is initialised to "ReadyForActivation"
      And the item's PreloadState is initialised to "ReadyForPreload"
    And end of loop
