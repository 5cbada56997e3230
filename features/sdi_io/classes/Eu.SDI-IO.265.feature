@Eu.SDI-IO.265 @basic
Feature: Eu.SDI-IO.265 LogicalInputChannelTwoChannels
  It stands for a logical input with a pair of physical channels.

  Scenario: IO-265: Each LogicalInputChannelTwoChannels has that type, or a subtype of it
    Given there is a LogicalInputChannelTwoChannels
    Then every LogicalInputChannelTwoChannels that the profile declares exists
    And every LogicalInputChannelTwoChannels has that type or a subtype of it
    And LogicalInputChannelTwoChannels derives from LogicalInputChannel
