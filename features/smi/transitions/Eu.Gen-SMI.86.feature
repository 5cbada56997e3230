@Eu.Gen-SMI.86 @basic
Feature: Eu.Gen-SMI.86 Entry of ACTIVATING
  An item shows that it is being activated.

  @each-item @also-later @quick
  Scenario: SMI-86-activating: An item that is being activated shows Activating
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded, and its installation will stall if the bench can do that
    When the MDM activates the item
    Then the item's ActivationState passes through "Activating"

  @last-item @also-later
  Scenario: SMI-86-others: Activating one item does not make the other items show Activating
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has noted what the device shows
    And the item is being activated and its installation stalls
    Then the other items are unchanged
