@Eu.Gen-SMI.67 @basic
Feature: Eu.Gen-SMI.67 DATA_UPDATE to SMI_CONNECTION_ESTABLISHED, at its end
  The end of an update is shown to the MDM and told to F_EST_EfeS, and the connection stays.

  @also-later @quick
  Scenario: SMI-67-end: UpdateInitState reports the end of an update
    Given the device is in maintenance and the MDM is connected
    And the MDM sends MaintainingFinished
    And the device has taken that command
    Then UpdateInitState is "false", and that is notified
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE

  @also-later @also-asynchronous
  Scenario: SMI-67-at-all: The update ends, by the command or else by the timer
    Given the device is in maintenance and the MDM is connected
    When the MDM sends MaintainingFinished
    Then the timers end the update at the latest

  @also-later @also-asynchronous
  Scenario: SMI-67-connected: The SMI connection stays established after an update
    Given the device is in maintenance and the MDM is connected
    And the update has ended
    Then the device is in SMI_CONNECTION_ESTABLISHED

  @bl4r3 @also-later
  Scenario: SMI-67-operation-state: The end of an update leaves OperationState as it is
    Given the device is in maintenance and the MDM is connected
    And the update has ended
    Then OperationState stays "Maintenance"

  @bl4r4 @also-later
  Scenario: SMI-67-operation-state: The end of an update ends maintenance
    Given the device is in maintenance and the MDM is connected
    And the update has ended
    Then OperationState becomes "NotMaintenance"

  @preloading
  Scenario: SMI-67-asynchronous: UpdateInitState reports the end of an asynchronous preload
    Given the device is in an asynchronous preload and the MDM is connected
    And the MDM sends MaintainingFinished
    And the device has taken that command
    Then UpdateInitState is "false", and that is notified

  @preloading @bl4r4
  Scenario: SMI-67-asynchronous-state: The end of an asynchronous preload does not bring maintenance
    Given the device is in an asynchronous preload and the MDM is connected
    And the update has ended
    Then OperationState is "NotMaintenance"
