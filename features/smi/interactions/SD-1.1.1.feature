@Eu.Gen-SMI.43 @basic
Feature: SD 1.1.1 The device opens the connection
  A device that waits for a data update dials the MDM. With the connection established, it starts the
  update.
  Steps about each item are taken for one item after the other.

  Scenario: SD-1.1.1: The device opens the connection
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    Then the device dials the MDM
    When the MDM opens a session over the device's dial
    Then the session is open
    When the MDM subscribes to each item's PreloadState
    And the MDM reads each item's PreloadState
    And the MDM subscribes to each item's ActivationState
    And the MDM reads each item's ActivationState
    And the MDM subscribes to UpdateInitState
    And the MDM reads UpdateInitState
    And the MDM subscribes to OperationState
    And the MDM reads OperationState
    And the MDM sends RegistrationsReady
    Then the device is in WAITING_FOR_DATA_UPDATE
