@Eu.Gen-SMI.125 @basic
Feature: Eu.Gen-SMI.125 SMI_CONNECTION_ESTABLISHED to NO_SMI_CONNECTION
  CloseSession ends the SMI connection (reading R10), so a new session has to register again.

  Scenario: SMI-125-close: A closed session ends the connection
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM closes its session
    Then the device is in NO_SMI_CONNECTION
