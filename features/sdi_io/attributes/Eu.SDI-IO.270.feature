@Eu.SDI-IO.270 @basic
Feature: Eu.SDI-IO.270 LogicalInputChannelTwoChannels.valenceType
  It tells whether an input's pair is antivalent or equivalent.

  Scenario: IO-270: LogicalInputChannelTwoChannels.valenceType is in the model, with its data type
    Given the attribute valenceType of LogicalInputChannelTwoChannels
    Then every instance has it
    And its data type is ValenceType
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-270-value: LogicalInputChannelTwoChannels.valenceType has a valid value
    Given the attribute valenceType of LogicalInputChannelTwoChannels
    Then a read gives a value of ValenceType
    And its value is what the profile declares, if anything

  Scenario: IO-270-sampling: LogicalInputChannelTwoChannels.valenceType can be sampled every 1000 ms
    Given the attribute valenceType of LogicalInputChannelTwoChannels
    Then the server grants a sampling interval of 1000 ms
