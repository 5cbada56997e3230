@Eu.Gen-SMI.53 @basic
Feature: Eu.Gen-SMI.53 The block F_SMI_EfeS and its ports
  The ports that face the MDM exist in the device's address space, under the profile's browse names.

  @quick
  Scenario: SMI-53-address-space: The device offers every variable, literal, method and file of SMI
    Given the MDM opens a session
    Then the device offers every variable, method and file of SMI
