@Eu.Gen-SMI.182 @basic
Feature: Eu.Gen-SMI.182 Integrity and authenticity
  The method is the supplier's, so the damaged and the forged payload come from the profile. A truncated
  payload is the first half of a good one.

  Scenario Outline: SMI-182-<kind>: No item accepts <kind> data
    Given the device is in maintenance and the MDM is connected
    When for each item
      When the MDM preloads the item with a <kind> payload
      Then the device does not accept the data
    And end of loop

    Examples:
      | kind      |
      | damaged   |
      | forged    |
      | truncated |
      | empty     |

  Scenario Outline: SMI-182-<kind>-after-good: Nor does an item accept <kind> data after good data
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    When the MDM preloads the item with a <kind> payload
    Then the device does not accept the data

    Examples:
      | kind    |
      | damaged |
      | forged  |
