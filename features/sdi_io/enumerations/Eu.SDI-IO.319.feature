@basic
Feature: Eu.SDI-IO.319 ValenceType
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses ValenceType

  @Eu.SDI-IO.319
  Scenario: IO-319: The model defines ValenceType as an enumeration
    Then ValenceType is an enumeration

  @Eu.SDI-IO.325
  Scenario: IO-325: The literal ValenceType.Unknown has the number 0
    Then ValenceType has the literal "Unknown" = 0

  @Eu.SDI-IO.320
  Scenario: IO-320: The literal ValenceType.Antivalence has the number 1
    Then ValenceType has the literal "Antivalence" = 1

  @Eu.SDI-IO.321
  Scenario: IO-321: The literal ValenceType.Equivalence has the number 2
    Then ValenceType has the literal "Equivalence" = 2
