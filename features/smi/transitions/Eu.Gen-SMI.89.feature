@Eu.Gen-SMI.89 @basic
Feature: Eu.Gen-SMI.89 ACTIVATING to Final1, by the MDM
  The MDM can abort an installation. The feature of Eu.Gen-SMI.99 has the states that ignore an abort.

  @each-item @also-later @quick
  Scenario: SMI-89-abort: AbortUpdateProcess aborts an installation for good
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    And the MDM has noted what the device shows
    When the MDM sends AbortUpdateProcess
    Then the item's ActivationState becomes "ActivationAborted"
    And the item's ActivationState stays "ActivationAborted"
    And the other items are unchanged
    And the item still runs the noted data

  @each-item @also-later
  Scenario: SMI-89-goes-on: The update goes on after an aborted installation
    Given the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    When the MDM sends AbortUpdateProcess
    Then the item's ActivationState becomes "ActivationAborted"
    And the device is in MDM_INTERACTION_FOR_ITEM_i
