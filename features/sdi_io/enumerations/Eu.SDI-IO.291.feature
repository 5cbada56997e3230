@basic
Feature: Eu.SDI-IO.291 PhysicalChannelTwoChannelsType
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses PhysicalChannelTwoChannelsType

  @Eu.SDI-IO.291
  Scenario: IO-291: The model defines PhysicalChannelTwoChannelsType as an enumeration
    Then PhysicalChannelTwoChannelsType is an enumeration

  @Eu.SDI-IO.292
  Scenario: IO-292: The literal PhysicalChannelTwoChannelsType.ReferenceChannel has the number 1
    Then PhysicalChannelTwoChannelsType has the literal "ReferenceChannel" = 1

  @Eu.SDI-IO.293
  Scenario: IO-293: The literal PhysicalChannelTwoChannelsType.ValidationChannel has the number 2
    Then PhysicalChannelTwoChannelsType has the literal "ValidationChannel" = 2
