@Eu.Gen-SMI.123 @basic
Feature: Eu.Gen-SMI.123 SMI_CONNECTION_ESTABLISHED to DATA_UPDATE, in maintenance
  A connected device that becomes ready for maintenance starts an update.

  @also-later @quick
  Scenario: SMI-123-commanded: A connected device begins maintenance on MDMSafeMaintenance
    Given the MDM has connected outside maintenance
    And the MDM sends MDMSafeMaintenance
    And the device has taken that command
    Then OperationState becomes "Maintenance"
    And an update begins

  @also-later
  Scenario: SMI-123-released: A connected device begins maintenance when it is released from operation
    Given the MDM has connected outside maintenance
    And the device is OPERATIONAL
    When the interlocking releases the device for maintenance
    Then OperationState becomes "Maintenance"
    And an update begins

  Scenario: SMI-123-waiting-for-pdi: A connected device begins maintenance when it is released while the interlocking connects
    Given the MDM has connected outside maintenance
    And the device is in WAITING_FOR_PDI
    When the interlocking releases the device for maintenance
    Then OperationState becomes "Maintenance"
    And an update begins
