@basic
Feature: Eu.SDI-IO.310 LogicalOutputValue
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses LogicalOutputValue

  @Eu.SDI-IO.310
  Scenario: IO-310: The model defines LogicalOutputValue as an enumeration
    Then LogicalOutputValue is an enumeration

  @Eu.SDI-IO.314
  Scenario: IO-314: The literal LogicalOutputValue.Unknown has the number 0
    Then LogicalOutputValue has the literal "Unknown" = 0

  @Eu.SDI-IO.312
  Scenario: IO-312: The literal LogicalOutputValue.SwitchedOff has the number 1
    Then LogicalOutputValue has the literal "SwitchedOff" = 1

  @Eu.SDI-IO.313
  Scenario: IO-313: The literal LogicalOutputValue.SwitchedOn has the number 2
    Then LogicalOutputValue has the literal "SwitchedOn" = 2

  @Eu.SDI-IO.311 @flashing
  Scenario: IO-311: The literal LogicalOutputValue.Flashing has the number 3
    Then LogicalOutputValue has the literal "Flashing" = 3
