@Eu.Gen-SMI.50 @preloading
Feature: SD 1.3.1 Preload every item outside maintenance
  Each item is preloaded without the device entering maintenance.

  Scenario: SD-1.3.1: Preload every item outside maintenance
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends StartAsyncPreload
    Then for each item
      Then the item's PreloadState is initialised to "ReadyForPreload"
    And end of loop
    And UpdateInitState becomes "true"
    When for each item
      When the MDM reads the item's CurrentVersion
      And the MDM reads the item's PreloadedVersion
      And the MDM starts to preload the item
      Then the item's PreloadState becomes "Preloading"
      When the MDM writes a good payload
      And the MDM finishes the preload
      Then the item's PreloadState becomes "NotYetPreloadable"
      And the item's ActivationState becomes "ReadyForActivation"
      And the item's CurrentVersion is as it was before the preload
      And the item's PreloadedVersion is that of the payload
    And end of loop
    When the MDM sends MaintainingFinished
    Then UpdateInitState becomes "false"
