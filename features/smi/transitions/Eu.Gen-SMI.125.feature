@Eu.Gen-SMI.125 @basic
Feature: Eu.Gen-SMI.125 SMI_CONNECTION_ESTABLISHED to NO_SMI_CONNECTION
  CloseSession ends the SMI connection (reading R10), so a new session has to register again.

  @also-later @quick
  Scenario: SMI-125-close: A closed session ends the connection
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM closes its session
    Then the device is in NO_SMI_CONNECTION

  @preloading
  Scenario: SMI-125-after-asynchronous: A closed session ends the SMI connection after an asynchronous preload
    Given the device is in an asynchronous preload and the MDM is connected
    And the update has ended
    When the MDM closes its session
    Then the device is in NO_SMI_CONNECTION
