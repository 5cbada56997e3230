@Eu.Gen-SMI.111 @basic
Feature: Eu.Gen-SMI.111 The state machine
  It takes its verdict from its Defs and from the monitor. These scenarios add what it leaves open: they
  record the branch that the device takes, and the monitor holds the device to one of them.

  Scenario: SMI-111-close-in-update: An update whose connection is closed still ends (reading R4)
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When the MDM closes its session
    Then the device may take either branch of reading R4
    And the timers end the update at the latest

  Scenario: SMI-111-readiness-after-activation: An activated item may still be ready in the next update (reading R2)
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the MDM activates the item
    And the activation has completed
    And the next update has begun
    Then the device may take either branch of reading R2

  Scenario: SMI-111-any-action: An ignored command may restart Con_tmax_Response_MDM, and the update still ends (reading R6)
    Given the device is in maintenance and the MDM is connected
    And half of Con_tmax_Response_MDM passes
    When the MDM sends RegistrationsReady
    Then the device may take either branch of reading R6

  Scenario: SMI-111-before-initialisation: Items may show any state between a boot and the first update (reading R9)
    Given the device has booted into WAITING_FOR_DATA_UPDATE
    And the MDM connects and subscribes
    Then the device may take either branch of reading R9

  Scenario: SMI-111-fault-while-connecting: A device may enter maintenance after a safety fault in ESTABLISH_SMI_CONNECTION (reading R11)
    Given the device is in ESTABLISH_SMI_CONNECTION
    When the device has a safety fault
    And the MDM sends RegistrationsReady
    Then the device may take either branch of reading R11

  @preloading
  Scenario: SMI-111-release-in-preload: A release during an asynchronous preload may bring Maintenance (reading R12)
    Given the MDM has connected outside maintenance
    And the device is OPERATIONAL
    And an asynchronous preload has begun
    And the MDM has started to preload the item
    When the interlocking releases the device for maintenance
    Then the device may take either branch of reading R12

  @preloading
  Scenario: SMI-111-reset-in-preload: MDMRequestReset may reboot a device in FALLBACK_MODE during an asynchronous preload (reading R13)
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    And an asynchronous preload has begun
    And the MDM has started to preload the item
    When the device has a safety fault
    And the MDM sends MDMRequestReset
    Then the device may take either branch of reading R13
