@Eu.SDI-IO.272 @flashing
Feature: Eu.SDI-IO.272 LogicalOutputChannel.dutyRatioFixedConfiguration
  It tells for how much of the period a flashing output is on.

  Scenario: IO-272: LogicalOutputChannel.dutyRatioFixedConfiguration is in the model, with its data type
    Given the attribute dutyRatioFixedConfiguration of LogicalOutputChannel
    Then every instance has it
    And its data type is DutyRatioFixedConfiguration
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-272-value: LogicalOutputChannel.dutyRatioFixedConfiguration has a valid value
    Given the attribute dutyRatioFixedConfiguration of LogicalOutputChannel
    Then a read gives a value of DutyRatioFixedConfiguration
    And its value is what the profile declares, if anything

  Scenario: IO-272-sampling: LogicalOutputChannel.dutyRatioFixedConfiguration can be sampled every 1000 ms
    Given the attribute dutyRatioFixedConfiguration of LogicalOutputChannel
    Then the server grants a sampling interval of 1000 ms

  @each-flashing-output
  Scenario: IO-272-flashing: A flashing output shows its duty ratio
    Given the device has a flashing output, and the profile has command-output
    When the output is commanded flashing
    Then dutyRatioFixedConfiguration shows the declared duty ratio
    When the output is commanded off

  @each-flashing-output
  Scenario: IO-272-disturbed: A flashing output keeps its duty ratio while it is disturbed
    Given the device has a flashing output, and the profile has command-output and disturb-output
    And the channel is undisturbed
    And the output is commanded flashing
    And all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    And the output is commanded off
