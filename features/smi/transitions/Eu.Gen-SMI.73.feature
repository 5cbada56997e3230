@Eu.Gen-SMI.73 @basic
Feature: Eu.Gen-SMI.73 INITIALIZATION to MDM_INTERACTION_FOR_ITEM_i
  The device reports the end of initialisation, and then waits for the MDM.

  Scenario: SMI-73-done: Initialisation is reported when it is done
    Given the device has just booted, if the bench can do that
    And the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    And OperationState becomes "Maintenance"
    Then UpdateInitState becomes "true" once every item is initialised
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  @also-later @quick
  Scenario: SMI-73-again: UpdateInitState reports the end of initialisation in the next update too
    Given the device is in maintenance and the MDM is connected
    And a preload of each item was aborted
    And the update has ended
    And the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    Then UpdateInitState becomes "true" once every item is initialised
    And the device is in MDM_INTERACTION_FOR_ITEM_i

  @preloading
  Scenario: SMI-73-asynchronous: UpdateInitState reports the end of initialisation in an asynchronous preload
    Given the device is in maintenance and the MDM is connected
    And a preload of each item was aborted
    And the update has ended
    And the MDM has asked for an asynchronous preload
    Then UpdateInitState becomes "true" once every item is initialised
    And the device is in MDM_INTERACTION_FOR_ITEM_i
