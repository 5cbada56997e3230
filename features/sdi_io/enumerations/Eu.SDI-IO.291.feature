@basic
Feature: Eu.SDI-IO.291 PhysicalChannelTwoChannelsType
  Each literal has its number. A misspelt or an extra literal is a remark.

  Background:
    Given there is a class that uses PhysicalChannelTwoChannelsType

  @Eu.SDI-IO.291
  Scenario: IO-291: PhysicalChannelTwoChannelsType is defined
    Then PhysicalChannelTwoChannelsType is an enumeration

  @Eu.SDI-IO.292
  Scenario: IO-292: PhysicalChannelTwoChannelsType.ReferenceChannel is 1
    Then PhysicalChannelTwoChannelsType has the literal "ReferenceChannel" = 1

  @Eu.SDI-IO.293
  Scenario: IO-293: PhysicalChannelTwoChannelsType.ValidationChannel is 2
    Then PhysicalChannelTwoChannelsType has the literal "ValidationChannel" = 2
