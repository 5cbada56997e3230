@Eu.Gen-SMI.44 @basic
Feature: SD 1.1.2 The MDM opens the connection
  The MDM may connect at any time. That the device then takes a command shows the connection as established.

  Scenario: SD-1.1.2: The MDM opens the connection
    Given the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM opens a session
    Then the session is open
    When for each item
      When the MDM subscribes to the item's PreloadState
      And the MDM reads the item's PreloadState
      And the MDM subscribes to the item's ActivationState
      And the MDM reads the item's ActivationState
    And end of loop
    And the MDM subscribes to UpdateInitState
    And the MDM reads UpdateInitState
    And the MDM subscribes to OperationState
    And the MDM reads OperationState
    And the MDM sends RegistrationsReady
    Then the device is in SMI_CONNECTION_ESTABLISHED
