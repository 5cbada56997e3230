@Eu.Gen-SMI.87 @basic
Feature: Eu.Gen-SMI.87 ACTIVATING to SMI_CONNECTION_ESTABLISHED
  An item that needs a reboot restarts the device. The reboot may come before the installation, so the
  version is judged after it (reading R9).

  @each-rebooting-item @also-later @quick
  Scenario: SMI-87-reboot: The item reboots the device and becomes current
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM activates the item
    And the device starts to activate the item
    Then the device reboots and begins a new update
    And the item runs the new data
