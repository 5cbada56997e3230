@Eu.SDI-IO.286 @basic
Feature: Eu.SDI-IO.286 PhysicalChannelConnection
  It stands for one of the two physical channels of a logical channel.

  Scenario: IO-286: Each PhysicalChannelConnection has that type, or a subtype of it
    Given there is a PhysicalChannelConnection
    Then every PhysicalChannelConnection has that type or a subtype of it
