@Eu.Gen-SMI.207 @basic
Feature: Eu.Gen-SMI.207 The junction to Final1, when verification fails
  Data that fails verification aborts the preload.

  Scenario: SMI-207-rejected: Damaged data aborts the preload
    Given the device is in maintenance and the MDM is connected
    When for each item
      When the MDM preloads the item with a damaged payload
      Then the item's PreloadState becomes "PreloadingAborted"
    And end of loop

  Scenario: SMI-207-goes-on: The update goes on
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a damaged payload
    Then the item's PreloadState becomes "PreloadingAborted"
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  Scenario: SMI-207-not-for-good-data: Good data does not
    Given the device is in maintenance and the MDM is connected
    When the MDM preloads the item with a good payload
    Then the device does not reject the data

  Scenario: SMI-207-readiness: Data that was ready before is not ready in the next update
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    When the MDM preloads the item with a damaged payload
    Then the item's PreloadState becomes "PreloadingAborted"
    Given the next update has begun
    Then the item's ActivationState is "NotYetActivatable"
