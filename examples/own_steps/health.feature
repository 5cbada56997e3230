@Eu.Gen-SMI.208
Feature: The device stays healthy during an update

  @each-item
  Scenario: health: A preload does not lower the server's service level
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a good payload
    Then the item's ActivationState becomes "ReadyForActivation"
    And the service level is at least 200
