@Eu.Gen-SMI.95 @basic
Feature: Eu.Gen-SMI.95 PRELOADING to Final1, by the timer
  A transfer that outlasts Con_tmax_DataTransmission is aborted.

  Scenario Outline: SMI-95-<case>: A slow transfer is aborted on time, and neither it nor earlier data is ready
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    And half of Con_tmax_DataTransmission passes, and it runs on
    And the MDM writes half of a good payload
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    And UpdateInitState is "true"
    Given the next update has begun
    Then the item's ActivationState is "NotYetActivatable"
    # [Eu.Gen-SMI.183]
    When the MDM tries to activate the item, and waits for the outcome
    # [Eu.Gen-SMI.183]
    Then the item does not run the rejected data

    @each-item @also-asynchronous @quick
    Examples:
      | case    |
      | timeout |

    @only-later
    Examples:
      | case          |
      | slow-transfer |

  @also-later @thorough-asynchronous
  Scenario: SMI-95-restart: Con_tmax_DataTransmission starts anew with each transfer, and the update goes on
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And half of Con_tmax_DataTransmission passes
    And the MDM sends AbortUpdateProcess
    And the item's PreloadState becomes "PreloadingAborted"
    And the MDM has started to preload the item
    And the MDM has noted what the device shows
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    And the other items are unchanged
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  Scenario: SMI-95-readiness: Half a file that timed out is not ready in the next update, and spoils no other item
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    And the MDM writes half of a good payload
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    And the next update has begun
    Then the item's ActivationState is "NotYetActivatable"
    When the MDM preloads each item with a good payload
    # [Eu.Gen-SMI.208]
    Then the device does not reject the data of each item
