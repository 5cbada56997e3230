@flashing
Feature: Eu.SDI-IO.294 DutyRatioFixedConfiguration
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses DutyRatioFixedConfiguration

  @Eu.SDI-IO.294
  Scenario: IO-294: The model defines DutyRatioFixedConfiguration as an enumeration
    Then DutyRatioFixedConfiguration is an enumeration

  @Eu.SDI-IO.323
  Scenario: IO-323: The literal DutyRatioFixedConfiguration.Unknown has the number 0
    Then DutyRatioFixedConfiguration has the literal "Unknown" = 0

  @Eu.SDI-IO.295
  Scenario: IO-295: The literal DutyRatioFixedConfiguration.75%on has the number 1
    Then DutyRatioFixedConfiguration has the literal "75%on" = 1

  @Eu.SDI-IO.296
  Scenario: IO-296: The literal DutyRatioFixedConfiguration.50%on has the number 2
    Then DutyRatioFixedConfiguration has the literal "50%on" = 2

  @Eu.SDI-IO.297
  Scenario: IO-297: The literal DutyRatioFixedConfiguration.25%on has the number 3
    Then DutyRatioFixedConfiguration has the literal "25%on" = 3

  @Eu.SDI-IO.334
  Scenario: IO-334: The literal DutyRatioFixedConfiguration.NotConfigured has the number 4
    Then DutyRatioFixedConfiguration has the literal "NotConfigured" = 4
