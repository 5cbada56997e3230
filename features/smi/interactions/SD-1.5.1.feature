@Eu.Gen-SMI.180 @basic
Feature: SD 1.5.1 The MDM initiates maintenance
  A connected device that is out of operation enters maintenance when the MDM asks.

  Scenario: SD-1.5.1: The MDM initiates maintenance
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends MDMSafeMaintenance
    Then the device is in WAITING_FOR_DATA_UPDATE
