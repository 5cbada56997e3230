@basic
Feature: Eu.SDI-IO.310 LogicalOutputValue
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses LogicalOutputValue

  @Eu.SDI-IO.310
  Scenario: IO-310: LogicalOutputValue is defined
    Then LogicalOutputValue is an enumeration

  @Eu.SDI-IO.314
  Scenario: IO-314: LogicalOutputValue.Unknown is 0
    Then LogicalOutputValue has the literal "Unknown" = 0

  @Eu.SDI-IO.312
  Scenario: IO-312: LogicalOutputValue.SwitchedOff is 1
    Then LogicalOutputValue has the literal "SwitchedOff" = 1

  @Eu.SDI-IO.313
  Scenario: IO-313: LogicalOutputValue.SwitchedOn is 2
    Then LogicalOutputValue has the literal "SwitchedOn" = 2

  @Eu.SDI-IO.311 @flashing
  Scenario: IO-311: LogicalOutputValue.Flashing is 3
    Then LogicalOutputValue has the literal "Flashing" = 3
