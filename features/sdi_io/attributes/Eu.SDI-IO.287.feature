@Eu.SDI-IO.287 @basic
Feature: Eu.SDI-IO.287 PhysicalChannelConnection.channelType
  It tells the reference channel of a pair from the validation channel.

  Scenario: IO-287: channelType is in the model
    Given the attribute channelType of PhysicalChannelConnection
    Then every instance has it
    And its data type is PhysicalChannelTwoChannelsType
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-287-value: channelType has a valid value
    Given the attribute channelType of PhysicalChannelConnection
    Then a read gives a value of PhysicalChannelTwoChannelsType
    And each pair has one ReferenceChannel and one ValidationChannel

  Scenario: IO-287-sampling: channelType can be sampled every 1000 ms
    Given the attribute channelType of PhysicalChannelConnection
    Then the server grants a sampling interval of 1000 ms
