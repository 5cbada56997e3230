@Eu.Gen-SMI.50 @preloading
Feature: SD 1.3.1 Preload every item outside maintenance
  Each item is preloaded without the device entering maintenance.
  Steps about each item are taken for one item after the other.

  Scenario: SD-1.3.1: The device preloads every item outside maintenance
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends StartAsyncPreload
    Then each item's PreloadState is initialised to "ReadyForPreload"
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
    When the MDM sends MaintainingFinished
    Then UpdateInitState becomes "false"
