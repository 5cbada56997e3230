@Eu.Gen-SMI.182 @basic
Feature: Eu.Gen-SMI.182 Integrity and authenticity
  The method is the supplier's, so the damaged and the forged payload come from the profile. A truncated
  payload is the first half of a good one.

  @each-item @also-later @also-asynchronous
  Scenario Outline: SMI-182-<kind>: The item does not accept <kind> data
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a <kind> payload
    Then the device does not accept the data

    Examples:
      | kind      |
      | damaged   |
      | truncated |
      | empty     |

    @quick
    Examples:
      | kind   |
      | forged |

  @each-item @also-later @also-asynchronous
  Scenario Outline: SMI-182-<kind>-after-good: The item does not accept <kind> data after good data
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    When the MDM preloads the item with a <kind> payload
    Then the device does not accept the data

    Examples:
      | kind    |
      | damaged |
      | forged  |
