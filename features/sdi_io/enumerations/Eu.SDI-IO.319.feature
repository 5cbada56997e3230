@basic
Feature: Eu.SDI-IO.319 ValenceType
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses ValenceType

  @Eu.SDI-IO.319
  Scenario: IO-319: ValenceType is defined
    Then ValenceType is an enumeration

  @Eu.SDI-IO.325
  Scenario: IO-325: ValenceType.Unknown is 0
    Then ValenceType has the literal "Unknown" = 0

  @Eu.SDI-IO.320
  Scenario: IO-320: ValenceType.Antivalence is 1
    Then ValenceType has the literal "Antivalence" = 1

  @Eu.SDI-IO.321
  Scenario: IO-321: ValenceType.Equivalence is 2
    Then ValenceType has the literal "Equivalence" = 2
