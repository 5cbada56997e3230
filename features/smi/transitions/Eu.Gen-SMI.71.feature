@Eu.Gen-SMI.71 @basic
Feature: Eu.Gen-SMI.71 Initial1 to INITIALIZATION
  Every update begins with initialisation, and not only the first.

  Scenario: SMI-71-first: The first update after a boot begins with initialisation
    Given the device has just booted, if the bench can do that
    And the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    And OperationState becomes "Maintenance"
    Then initialisation takes place

  @also-later @quick
  Scenario: SMI-71-again: A later update begins with initialisation
    Given the device is in maintenance and the MDM is connected
    And a preload of the item was aborted
    And the update has ended
    And the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established
    Then initialisation takes place

  @preloading
  Scenario: SMI-71-asynchronous: An asynchronous preload begins with initialisation
    Given the device is in maintenance and the MDM is connected
    And a preload of the item was aborted
    And the update has ended
    And the MDM has asked for an asynchronous preload
    Then initialisation takes place
