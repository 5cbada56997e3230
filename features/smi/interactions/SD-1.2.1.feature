@Eu.Gen-SMI.46 @basic
Feature: SD 1.2.1 Load and activate every item
  In maintenance, each item is preloaded and then activated. After an item that reboots the device, the MDM
  connects again and goes on.

  Scenario: SD-1.2.1: Load and activate every item
    Given the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    Then OperationState becomes "Maintenance"
    And for each item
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
      When the MDM activates the item
      Then the item's ActivationState passes through "Activating"
      And the item's ActivationState ends as "NotYetActivatable", or the device reboots if the item needs that
      And the item's CurrentVersion is that of the payload
    And end of loop
    When the MDM sends MaintainingFinished
    Then UpdateInitState becomes "false"
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE
