@Eu.Gen-SMI.44 @basic
Feature: SD 1.1.2 The MDM opens the connection
  The MDM may connect at any time. That the device then takes a command shows the connection as established.
  Steps about each item are taken for one item after the other.

  Scenario: SD-1.1.2: The MDM opens the connection
    Given the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM opens a session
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
    Then the device is in SMI_CONNECTION_ESTABLISHED
