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

  @Eu.Gen-SMI.110 @Eu.Gen-SMI.115
  Scenario: SMI-113-after-activation: A device that an activation has rebooted starts afresh and runs an update
    Given an activation has just rebooted the device
    And the MDM connects and subscribes
    # [Eu.Gen-SMI.113, Eu.Gen-SMI.116]
    Then OperationState is "NotMaintenance"
    # [Eu.Gen-SMI.113, Eu.Gen-SMI.116]
    And UpdateInitState is "false"
    And the device is in ESTABLISH_SMI_CONNECTION
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.110, Eu.Gen-SMI.71]
    And initialisation takes place
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true" once every item is initialised
    # [Eu.Gen-SMI.73]
    And the device is in MDM_INTERACTION_FOR_ITEM_i
    Given the MDM sends AbortUpdateProcess
    And the item's PreloadState becomes "PreloadingAborted"
    # [Eu.Gen-SMI.67]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.67, Eu.Gen-SMI.79]
    Then the timers end the update at the latest
    # [Eu.Gen-SMI.67, Eu.Gen-SMI.126]
    And the device is in SMI_CONNECTION_ESTABLISHED
    Given UpdateInitState becomes "true"
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    Given the update has ended
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
