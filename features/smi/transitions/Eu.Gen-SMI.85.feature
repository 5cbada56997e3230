@Eu.Gen-SMI.85 @basic
Feature: Eu.Gen-SMI.85 ACTIVATING to Final1, by the timer
  An installation that outlasts Con_tmax_DataInstallation is aborted.

  Scenario: SMI-85-timeout: The installation is aborted on time
    Given the device is in maintenance and the MDM is connected
    And for each item that can stall, with time values of its own
      Given the item is being activated and its installation stalls
      When the MDM stays silent
      Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
      And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
      And the item's CurrentVersion is as it was before the preload
    And end of loop

  Scenario: SMI-85-restart: The timer starts anew with each activation, and the update goes on
    Given the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    And half of Con_tmax_DataInstallation passes
    And the MDM sends AbortUpdateProcess
    And the item's ActivationState becomes "ActivationAborted"
    And the item is being activated and its installation stalls
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
    And the device is in MDM_INTERACTION_FOR_ITEM_i
