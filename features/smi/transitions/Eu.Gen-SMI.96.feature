@Eu.Gen-SMI.96 @basic
Feature: Eu.Gen-SMI.96 Entry of PRELOADING
  An item shows that it is being preloaded, for as long as that lasts.

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-96-preloading: An item that is being preloaded shows Preloading
    Given the device is in maintenance and the MDM is connected
    When the MDM starts to preload the item
    Then the item's PreloadState becomes "Preloading"
    When the MDM writes a good payload
    Then the item's PreloadState is "Preloading"

  @also-later @also-asynchronous
  Scenario: SMI-96-others: Preloading one item does not make the other items show Preloading
    Given the device is in maintenance and the MDM is connected
    And another item is preloaded
    And the MDM has noted what the device shows
    And the MDM has started to preload the item
    Then the other items are unchanged
