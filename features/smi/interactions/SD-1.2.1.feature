@Eu.Gen-SMI.46 @basic
Feature: SD 1.2.1 Load and activate every item
  In maintenance, each item is preloaded and then activated. After an item that reboots the device, the MDM
  connects again and goes on.
  Steps about each item are taken for one item after the other.

  Scenario: SD-1.2.1: The device preloads and activates every item
    Given the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    Then OperationState becomes "Maintenance"
    And each item's PreloadState is initialised to "ReadyForPreload"
    And UpdateInitState becomes "true"
    When the MDM reads each item's CurrentVersion
    And the MDM reads each item's PreloadedVersion
    And the MDM starts to preload each item
    Then each item's PreloadState becomes "Preloading"
    When the MDM writes a good payload to each item
    And the MDM finishes the preload of each item
    Then each item's PreloadState becomes "NotYetPreloadable"
    And each item's ActivationState becomes "ReadyForActivation"
    And each item's CurrentVersion is as it was before the preload
    And each item's PreloadedVersion is that of the payload
    When the MDM activates each item
    Then each item's ActivationState passes through "Activating"
    And each item's ActivationState ends as "NotYetActivatable", or the device reboots if the item needs that
    And each item's CurrentVersion is that of the payload
    When the MDM sends MaintainingFinished
    Then UpdateInitState becomes "false"
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE
