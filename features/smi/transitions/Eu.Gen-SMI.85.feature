@Eu.Gen-SMI.85 @basic
Feature: Eu.Gen-SMI.85 ACTIVATING to Final1, by the timer
  An installation that outlasts Con_tmax_DataInstallation is aborted.

  @each-item @also-later @quick
  Scenario: SMI-85-timeout: The installation is aborted on time, and the update goes on
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
    And the device is in MDM_INTERACTION_FOR_ITEM_i
    And the item still runs the noted data

  @last-item @thorough-later
  Scenario: SMI-85-restart: Con_tmax_DataInstallation starts anew with each activation, and its expiry touches nothing else
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    And half of Con_tmax_DataInstallation passes
    And the MDM sends AbortUpdateProcess
    And the item's ActivationState becomes "ActivationAborted"
    And the item is being activated and its installation stalls
    And the MDM has noted what the device shows
    When the MDM stays silent
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
    And the other items are unchanged
    And the device is in MDM_INTERACTION_FOR_ITEM_i
    And the item still runs the noted data
