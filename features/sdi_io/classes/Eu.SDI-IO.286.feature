@Eu.SDI-IO.286 @basic
Feature: Eu.SDI-IO.286 PhysicalChannelConnection
  It stands for one of the two physical channels of a logical channel.

  Scenario: IO-286: PhysicalChannelConnection is the type of its objects
    Given there is a PhysicalChannelConnection
    Then every PhysicalChannelConnection has that type or a subtype of it
