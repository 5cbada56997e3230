@Eu.Gen-SMI.113 @basic
Feature: Eu.Gen-SMI.113 Initial0 to NO_SMI_CONNECTION
  After a boot the device has no SMI connection, whatever it had before.

  @quick
  Scenario: SMI-113-boot: A device that has booted waits for its MDM
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    And the MDM connects and subscribes
    Then the device is in ESTABLISH_SMI_CONNECTION

  Scenario: SMI-113-reset: A reset device has forgotten its connection and its update
    Given the device is in maintenance and the MDM is connected
    When the device is reset
    And the MDM connects and subscribes
    Then OperationState stays "NotMaintenance"
    And UpdateInitState is "false"
    And the device is in ESTABLISH_SMI_CONNECTION

  Scenario: SMI-113-after-activation: Nor is anything left after the reboot that an activation causes
    Given an activation has just rebooted the device
    And the MDM connects and subscribes
    Then OperationState is "NotMaintenance" [Eu.Gen-SMI.116]
    And UpdateInitState is "false" [Eu.Gen-SMI.116]
    And the device is in ESTABLISH_SMI_CONNECTION
