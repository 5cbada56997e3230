@Eu.SDI-IO.261 @basic
Feature: Eu.SDI-IO.261 LogicalInputChannelSingleChannel
  It stands for a logical input with one physical channel.

  Scenario: IO-261: Each LogicalInputChannelSingleChannel has that type, or a subtype of it
    Given there is a LogicalInputChannelSingleChannel
    Then every LogicalInputChannelSingleChannel that the profile declares exists
    And every LogicalInputChannelSingleChannel has that type or a subtype of it
    And LogicalInputChannelSingleChannel derives from LogicalInputChannel
