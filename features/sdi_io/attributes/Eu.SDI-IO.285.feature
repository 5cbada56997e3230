@Eu.SDI-IO.285 @basic
Feature: Eu.SDI-IO.285 LogicalOutputChannelTwoChannels.valenceType
  It tells whether an output's pair is antivalent or equivalent.

  Scenario: IO-285: LogicalOutputChannelTwoChannels.valenceType is in the model, with its data type
    Given the attribute valenceType of LogicalOutputChannelTwoChannels
    Then every instance has it
    And its data type is ValenceType
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-285-value: LogicalOutputChannelTwoChannels.valenceType has a valid value
    Given the attribute valenceType of LogicalOutputChannelTwoChannels
    Then a read gives a value of ValenceType
    And its value is what the profile declares, if anything

  Scenario: IO-285-sampling: LogicalOutputChannelTwoChannels.valenceType can be sampled every 1000 ms
    Given the attribute valenceType of LogicalOutputChannelTwoChannels
    Then the server grants a sampling interval of 1000 ms
