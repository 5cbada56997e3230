@basic
Feature: Eu.SDI-IO.305 LogicalInputValue
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses LogicalInputValue

  @Eu.SDI-IO.305
  Scenario: IO-305: The model defines LogicalInputValue as an enumeration
    Then LogicalInputValue is an enumeration

  @Eu.SDI-IO.309
  Scenario: IO-309: The literal LogicalInputValue.Unknown has the number 0
    Then LogicalInputValue has the literal "Unknown" = 0

  @Eu.SDI-IO.307
  Scenario: IO-307: The literal LogicalInputValue.SwitchedOff has the number 1
    Then LogicalInputValue has the literal "SwitchedOff" = 1

  @Eu.SDI-IO.308
  Scenario: IO-308: The literal LogicalInputValue.SwitchedOn has the number 2
    Then LogicalInputValue has the literal "SwitchedOn" = 2

  @Eu.SDI-IO.306
  Scenario: IO-306: The literal LogicalInputValue.Disturbed has the number 3
    Then LogicalInputValue has the literal "Disturbed" = 3
