@Eu.Gen-SMI.110 @basic
Feature: Eu.Gen-SMI.110 ESTABLISH_SMI_CONNECTION to DATA_UPDATE
  Registration while the device is connecting starts an update in maintenance. The feature of Eu.Gen-SMI.120
  has the states that ignore it.

  @also-later @quick
  Scenario: SMI-110-register: Registration starts maintenance
    Given the device is in ESTABLISH_SMI_CONNECTION
    When the MDM sends RegistrationsReady
    Then OperationState becomes "Maintenance"
    And an update begins
