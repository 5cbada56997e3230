@Eu.SDI-IO.276 @basic
Feature: Eu.SDI-IO.276 LogicalOutputChannelSingleChannel
  It stands for a logical output with one physical channel.

  Scenario: IO-276: Each LogicalOutputChannelSingleChannel has that type, or a subtype of it
    Given there is a LogicalOutputChannelSingleChannel
    Then every LogicalOutputChannelSingleChannel that the profile declares exists
    And every LogicalOutputChannelSingleChannel has that type or a subtype of it
    And LogicalOutputChannelSingleChannel derives from LogicalOutputChannel
