@basic
Feature: Eu.SDI-IO.315 OutputDisturbanceStatus
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses OutputDisturbanceStatus

  @Eu.SDI-IO.315
  Scenario: IO-315: The model defines OutputDisturbanceStatus as an enumeration
    Then OutputDisturbanceStatus is an enumeration

  @Eu.SDI-IO.318
  Scenario: IO-318: The literal OutputDisturbanceStatus.Unknown has the number 0
    Then OutputDisturbanceStatus has the literal "Unknown" = 0

  @Eu.SDI-IO.316
  Scenario: IO-316: The literal OutputDisturbanceStatus.NotPhysicallyDisturbed has the number 1
    Then OutputDisturbanceStatus has the literal "NotPhysicallyDisturbed" = 1

  @Eu.SDI-IO.317
  Scenario: IO-317: The literal OutputDisturbanceStatus.PhysicallyDisturbed has the number 2
    Then OutputDisturbanceStatus has the literal "PhysicallyDisturbed" = 2
