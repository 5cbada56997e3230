@Eu.Gen-SMI.88 @basic
Feature: Eu.Gen-SMI.88 ACTIVATING to Final1, when the installation is done
  An item that needs no reboot is installed while the update goes on.

  @each-item-without-reboot @also-later @quick
  Scenario: SMI-88-installed: An activated item runs the new data
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM activates the item
    And the device starts to activate the item
    Then the item's ActivationState ends as "NotYetActivatable"
    And the item runs the new data

  @each-item-without-reboot
  Scenario: SMI-88-replaced: Of two preloads in one update, the second becomes current
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the item is preloaded
    And the MDM activates the item
    And the activation has completed
    Then the item runs the new data

  @last-item @also-later
  Scenario: SMI-88-goes-on: The update goes on after an installation
    Given the item is one that needs no reboot
    And the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM activates the item
    And the activation has completed
    Then the device is in MDM_INTERACTION_FOR_ITEM_i

  @last-item @also-later
  Scenario: SMI-88-others: Installing one item leaves the other items alone
    Given the item is one that needs no reboot
    And the device is in maintenance and the MDM is connected
    And another item is preloaded
    And the item is preloaded
    And the MDM has noted what the device shows
    And the MDM activates the item
    And the activation has completed
    Then the other items are unchanged

  @each-rebooting-item @thorough-later
  Scenario: SMI-88-not-with-reboot: An item that needs a reboot does not complete its activation without one
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    When the MDM activates the item
    Then the activation does not complete without a reboot
