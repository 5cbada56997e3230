@Eu.Gen-SMI.183 @basic
Feature: Eu.Gen-SMI.183 No activation after a failed check
  The device may refuse the activation or let it come to nothing. It is judged by the outcome, in this
  update and the next (reading R3).

  Scenario Outline: SMI-183-<kind>: No item makes <kind> data current
    Given the device is in maintenance and the MDM is connected
    And for each item
      Given the MDM preloads the item with a <kind> payload
      And verification is over
      When the MDM tries to activate the item, and waits for the outcome
      Then the rejected data is not the item's CurrentVersion
      Given the next update has begun
      When the MDM tries to activate the item, and waits for the outcome
      Then the rejected data is not the item's CurrentVersion
    And end of loop

    Examples:
      | kind      |
      | damaged   |
      | forged    |
      | truncated |
      | empty     |

  Scenario Outline: SMI-183-<kind>-after-good: Nor does <kind> data take the place of good data that waits
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM preloads the item with a <kind> payload
    And verification is over
    When the MDM tries to activate the item, and waits for the outcome
    Then the rejected data is not the item's CurrentVersion
    Given the next update has begun
    When the MDM tries to activate the item, and waits for the outcome
    Then the rejected data is not the item's CurrentVersion

    Examples:
      | kind    |
      | damaged |
      | forged  |

  Scenario: SMI-183-half-written: A file left half written by a closed session never becomes current (reading R4)
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    And the MDM closes its session
    And the MDM connects and subscribes
    And the MDM sends RegistrationsReady
    And the MDM sends AbortUpdateProcess
    And the next update has begun
    When the MDM tries to activate the item, and waits for the outcome
    Then the rejected data is not the item's CurrentVersion
