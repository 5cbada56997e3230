@flashing
Feature: Eu.SDI-IO.299 FlashingPeriodFixedConfiguration
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses FlashingPeriodFixedConfiguration

  @Eu.SDI-IO.299
  Scenario: IO-299: The model defines FlashingPeriodFixedConfiguration as an enumeration
    Then FlashingPeriodFixedConfiguration is an enumeration

  @Eu.SDI-IO.324
  Scenario: IO-324: The literal FlashingPeriodFixedConfiguration.Unknown has the number 0
    Then FlashingPeriodFixedConfiguration has the literal "Unknown" = 0

  @Eu.SDI-IO.302
  Scenario: IO-302: The literal FlashingPeriodFixedConfiguration.2000ms has the number 1
    Then FlashingPeriodFixedConfiguration has the literal "2000ms" = 1

  @Eu.SDI-IO.301
  Scenario: IO-301: The literal FlashingPeriodFixedConfiguration.1333ms has the number 2
    Then FlashingPeriodFixedConfiguration has the literal "1333ms" = 2

  @Eu.SDI-IO.300
  Scenario: IO-300: The literal FlashingPeriodFixedConfiguration.1000ms has the number 3
    Then FlashingPeriodFixedConfiguration has the literal "1000ms" = 3

  @Eu.SDI-IO.303
  Scenario: IO-303: The literal FlashingPeriodFixedConfiguration.800ms has the number 4
    Then FlashingPeriodFixedConfiguration has the literal "800ms" = 4

  @Eu.SDI-IO.335
  Scenario: IO-335: The literal FlashingPeriodFixedConfiguration.NotConfigured has the number 5
    Then FlashingPeriodFixedConfiguration has the literal "NotConfigured" = 5
