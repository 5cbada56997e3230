@Eu.Gen-SMI.48 @basic
Feature: SD 1.2.3 Activate every preloaded item
  Items preloaded in an earlier update are activated in maintenance. By reading R1, such an item may also be
  initialised to ReadyForPreload.

  Scenario: SD-1.2.3: Activate every preloaded item
    Given the device is in maintenance and the MDM is connected
    And for each item
      Given the item is preloaded
    And end of loop
    And the update has ended
    And the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    Then OperationState becomes "Maintenance"
    And for each item
      Then the item's PreloadState is initialised to "NotYetPreloadable"
      And the item's ActivationState is initialised to "ReadyForActivation"
    And end of loop
    And UpdateInitState becomes "true"
    And for each item
      Given the item is still preloaded, or is preloaded again after a reboot
      Then the item's PreloadedVersion is that of the payload
      When the MDM activates the item
      Then the item's ActivationState passes through "Activating"
      And the item's ActivationState ends as "NotYetActivatable", or the device reboots if the item needs that
      And the item's CurrentVersion is that of the payload
    And end of loop
    When the MDM sends MaintainingFinished
    Then UpdateInitState becomes "false"
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE
