@Eu.Gen-SMI.48 @basic
Feature: SD 1.2.3 Activate every preloaded item
  Items preloaded in an earlier update are activated in maintenance. By reading R1, such an item may also be
  initialised to ReadyForPreload.
  Steps about each item are taken for one item after the other.

  Scenario: SD-1.2.3: The device activates every preloaded item
    Given the device is in maintenance and the MDM is connected
    And each item is preloaded
    And the update has ended
    And the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    Then OperationState becomes "Maintenance"
    And each item's PreloadState is initialised to "NotYetPreloadable"
    And each item's ActivationState is initialised to "ReadyForActivation"
    And UpdateInitState becomes "true"
    Given each item is still preloaded, or is preloaded again after a reboot
    Then each item's PreloadedVersion is that of the payload
    When the MDM activates each item
    Then each item's ActivationState passes through "Activating"
    And each item's ActivationState ends as "NotYetActivatable", or the device reboots if the item needs that
    And each item's CurrentVersion is that of the payload
    When the MDM sends MaintainingFinished
    Then UpdateInitState becomes "false"
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE
