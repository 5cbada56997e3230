@flashing
Feature: Eu.SDI-IO.299 FlashingPeriodFixedConfiguration
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses FlashingPeriodFixedConfiguration

  @Eu.SDI-IO.299
  Scenario: IO-299: FlashingPeriodFixedConfiguration is defined
    Then FlashingPeriodFixedConfiguration is an enumeration

  @Eu.SDI-IO.324
  Scenario: IO-324: FlashingPeriodFixedConfiguration.Unknown is 0
    Then FlashingPeriodFixedConfiguration has the literal "Unknown" = 0

  @Eu.SDI-IO.302
  Scenario: IO-302: FlashingPeriodFixedConfiguration.2000ms is 1
    Then FlashingPeriodFixedConfiguration has the literal "2000ms" = 1

  @Eu.SDI-IO.301
  Scenario: IO-301: FlashingPeriodFixedConfiguration.1333ms is 2
    Then FlashingPeriodFixedConfiguration has the literal "1333ms" = 2

  @Eu.SDI-IO.300
  Scenario: IO-300: FlashingPeriodFixedConfiguration.1000ms is 3
    Then FlashingPeriodFixedConfiguration has the literal "1000ms" = 3

  @Eu.SDI-IO.303
  Scenario: IO-303: FlashingPeriodFixedConfiguration.800ms is 4
    Then FlashingPeriodFixedConfiguration has the literal "800ms" = 4

  @Eu.SDI-IO.335
  Scenario: IO-335: FlashingPeriodFixedConfiguration.NotConfigured is 5
    Then FlashingPeriodFixedConfiguration has the literal "NotConfigured" = 5
