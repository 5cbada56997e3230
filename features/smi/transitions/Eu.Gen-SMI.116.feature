@Eu.Gen-SMI.116 @basic
Feature: Eu.Gen-SMI.116 Entry of NO_SMI_CONNECTION
  Without an SMI connection the device shows neither maintenance nor initialisation.

  Scenario: SMI-116-after-boot: After a boot, OperationState is NotMaintenance and UpdateInitState is false
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    And the MDM connects and subscribes
    Then OperationState is "NotMaintenance"
    And UpdateInitState is "false"

  @also-later @quick
  Scenario: SMI-116-after-close: After maintenance and a closed session, OperationState is NotMaintenance and UpdateInitState is false
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM closes its session
    And the MDM connects and subscribes
    Then OperationState becomes "NotMaintenance"
    And UpdateInitState is "false"
