@Eu.Gen-SMI.95 @basic
Feature: Eu.Gen-SMI.95 PRELOADING to Final1, by the timer
  A transfer that outlasts Con_tmax_DataTransmission is aborted.

  Scenario: SMI-95-timeout: The transfer is aborted on time
    Given the device is in maintenance and the MDM is connected
    And for each item with time values of its own
      Given the MDM has started to preload the item
      When the MDM stays silent
      Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
      And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    And end of loop

  Scenario: SMI-95-restart: The timer starts anew with each transfer, and the update goes on
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And half of Con_tmax_DataTransmission passes
    And the MDM sends AbortUpdateProcess
    And the item's PreloadState becomes "PreloadingAborted"
    And the MDM has started to preload the item
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  Scenario: SMI-95-slow-transfer: The timer does not start anew with each chunk
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    And half of Con_tmax_DataTransmission passes
    And the MDM writes half of a good payload
    When the MDM stays silent
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires

  Scenario: SMI-95-readiness: Data that was ready before is not ready in the next update
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM has started to preload the item
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    And the next update has begun
    Then the item's ActivationState is "NotYetActivatable"
