@Eu.Gen-SMI.99 @basic
Feature: Eu.Gen-SMI.99 PRELOADING to Final1, by the MDM
  The MDM can abort a transfer.

  Scenario: SMI-99-abort: Each item's transfer can be aborted
    Given the device is in maintenance and the MDM is connected
    And for each item
      Given the MDM has started to preload the item
      And the MDM writes half of a good payload
      When the MDM sends AbortUpdateProcess
      Then the item's PreloadState becomes "PreloadingAborted"
    And end of loop

  Scenario: SMI-99-goes-on: The update goes on
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  Scenario: SMI-99-others: The other items are left alone
    Given the device is in maintenance and the MDM is connected
    And another item is preloaded
    And the MDM has started to preload the item
    And the MDM has noted what the device shows
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    And the other items are unchanged

  Scenario: SMI-99-readiness: Data that was ready before is not ready in the next update
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    Given the next update has begun
    Then the item's ActivationState is "NotYetActivatable"

  Scenario Outline: SMI-99-not-in-<case>: An abort changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends AbortUpdateProcess
    Then the item's ActivationState is as noted [Eu.Gen-SMI.89]
    And the command is ignored
    And the device is still in <state>

    Examples:
      | case      | state                      |
      | none      | NO_SMI_CONNECTION          |
      | dialling  | ESTABLISH_SMI_CONNECTION   |
      | connected | SMI_CONNECTION_ESTABLISHED |
      | idle      | MDM_INTERACTION_FOR_ITEM_i |
