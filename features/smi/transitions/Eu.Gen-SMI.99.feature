@Eu.Gen-SMI.99 @basic
Feature: Eu.Gen-SMI.99 PRELOADING to Final1, by the MDM
  The MDM can abort a transfer.

  @each-item @also-later @also-asynchronous @quick
  Scenario: SMI-99-abort: AbortUpdateProcess aborts a transfer
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"

  Scenario: SMI-99-after-rejection: AbortUpdateProcess aborts a transfer that follows rejected data
    Given the device is in maintenance and the MDM is connected
    And the MDM preloads the item with a damaged payload
    And verification is over
    And the MDM has started to preload the item
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"

  @repeated
  Scenario: SMI-99-endurance: Three dozen aborts and transfers in one update
    Given the device is in maintenance and the MDM is connected
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.80]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.80]
    When the MDM writes half of a good payload
    And the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.80]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.80]
    When the MDM writes a good payload
    And the MDM finishes the preload
    # [Eu.Gen-SMI.208]
    Then the device does not reject the data

  @each-item @also-later @also-asynchronous
  Scenario: SMI-99-goes-on: The update goes on after an aborted transfer
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  @also-later @also-asynchronous
  Scenario: SMI-99-others: Aborting the transfer of one item leaves the other items alone
    Given the device is in maintenance and the MDM is connected
    And another item is preloaded
    And the MDM has started to preload the item
    And the MDM has noted what the device shows
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    And the other items are unchanged

  @each-item @also-later @also-asynchronous
  Scenario: SMI-99-readiness: After an aborted transfer, an item that was ready is not ready in the next update
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted"
    Given the next update has begun
    Then the item's ActivationState is "NotYetActivatable"

  @thorough-later
  Scenario Outline: SMI-99-not-in-<case>: An abort changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState is as noted
    And no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case      | state                      |
      | connected | SMI_CONNECTION_ESTABLISHED |

    @also-asynchronous
    Examples:
      | case      | state                      |
      | idle      | MDM_INTERACTION_FOR_ITEM_i |

  @thorough-later
  Scenario Outline: SMI-99-not-in-<case>: An abort does not touch data that is ready in <state>
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState is as noted
    And no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case     | state                    |
      | none     | NO_SMI_CONNECTION        |
      | dialling | ESTABLISH_SMI_CONNECTION |
