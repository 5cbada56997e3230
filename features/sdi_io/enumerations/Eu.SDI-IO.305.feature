@basic
Feature: Eu.SDI-IO.305 LogicalInputValue
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses LogicalInputValue

  @Eu.SDI-IO.305
  Scenario: IO-305: LogicalInputValue is defined
    Then LogicalInputValue is an enumeration

  @Eu.SDI-IO.309
  Scenario: IO-309: LogicalInputValue.Unknown is 0
    Then LogicalInputValue has the literal "Unknown" = 0

  @Eu.SDI-IO.307
  Scenario: IO-307: LogicalInputValue.SwitchedOff is 1
    Then LogicalInputValue has the literal "SwitchedOff" = 1

  @Eu.SDI-IO.308
  Scenario: IO-308: LogicalInputValue.SwitchedOn is 2
    Then LogicalInputValue has the literal "SwitchedOn" = 2

  @Eu.SDI-IO.306
  Scenario: IO-306: LogicalInputValue.Disturbed is 3
    Then LogicalInputValue has the literal "Disturbed" = 3
