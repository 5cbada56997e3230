@Eu.Gen-SMI.159 @basic
Feature: Eu.Gen-SMI.159 Entry of ESTABLISH_SMI_CONNECTION
  The device connects by OPC UA reverse connect.

  Scenario: SMI-159-reverse-connect: The device sends a ReverseHello, and serves a session over that socket
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    Then the device dials the MDM
    When the MDM opens a session over the device's dial
    Then the session is open

  @also-later @quick
  Scenario: SMI-159-after-release: The device sends a ReverseHello each time it is released
    Given the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    And the interlocking releases the device for maintenance
    Then the device dials the MDM
    When the MDM opens a session over the device's dial
    Then the session is open
