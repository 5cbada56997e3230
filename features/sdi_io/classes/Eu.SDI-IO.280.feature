@Eu.SDI-IO.280 @basic
Feature: Eu.SDI-IO.280 LogicalOutputChannelTwoChannels
  It stands for a logical output with a pair of physical channels.

  Scenario: IO-280: Each LogicalOutputChannelTwoChannels has that type, or a subtype of it
    Given there is a LogicalOutputChannelTwoChannels
    Then every LogicalOutputChannelTwoChannels that the profile declares exists
    And every LogicalOutputChannelTwoChannels has that type or a subtype of it
    And LogicalOutputChannelTwoChannels derives from LogicalOutputChannel
