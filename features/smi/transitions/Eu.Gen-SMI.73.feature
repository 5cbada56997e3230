@Eu.Gen-SMI.73 @basic
Feature: Eu.Gen-SMI.73 INITIALIZATION to MDM_INTERACTION_FOR_ITEM_i
  The device reports the end of initialisation, and then waits for the MDM.

  Scenario: SMI-73-done: Initialisation is reported when it is done
    Given the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    And OperationState becomes "Maintenance"
    Then UpdateInitState becomes "true" once every item is initialised
    And the device is in MDM_INTERACTION_FOR_ITEM_i
