@Eu.Gen-SMI.159 @basic
Feature: Eu.Gen-SMI.159 Entry of ESTABLISH_SMI_CONNECTION
  The device connects by OPC UA reverse connect.

  Scenario: SMI-159-reverse-connect: It sends a ReverseHello, and serves a session over that socket
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    Then the device dials the MDM
    When the MDM opens a session over the device's dial
    Then the session is open
