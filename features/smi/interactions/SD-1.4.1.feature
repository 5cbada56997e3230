@Eu.Gen-SMI.178 @basic
Feature: SD 1.4.1 The MDM resets the device
  A connected device in FALLBACK_MODE reboots when the MDM asks. BOOTING may be shown by what follows it.

  Scenario: SD-1.4.1: The MDM resets the device
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in FALLBACK_MODE
    When the MDM sends MDMRequestReset
    Then the device is BOOTING
