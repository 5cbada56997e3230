@Eu.SDI-IO.287 @basic
Feature: Eu.SDI-IO.287 PhysicalChannelConnection.channelType
  It tells the reference channel of a pair from the validation channel.

  Scenario: IO-287: PhysicalChannelConnection.channelType is in the model, with its data type
    Given the attribute channelType of PhysicalChannelConnection
    Then every instance has it
    And its data type is PhysicalChannelTwoChannelsType
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-287-value: PhysicalChannelConnection.channelType has a valid value
    Given the attribute channelType of PhysicalChannelConnection
    Then a read gives a value of PhysicalChannelTwoChannelsType
    And each pair has one ReferenceChannel and one ValidationChannel

  Scenario: IO-287-sampling: PhysicalChannelConnection.channelType can be sampled every 1000 ms
    Given the attribute channelType of PhysicalChannelConnection
    Then the server grants a sampling interval of 1000 ms

  Scenario: IO-287-names: The channelType of a connection fits its name, or the wiring that the profile declares
    Given the attribute channelType of PhysicalChannelConnection
    Then each connection has the channelType that its name or the profile gives it

  @each-dual-input
  Scenario: IO-287-wiring: The ValidationChannel of a pair leads to the input that the bench switches as such
    Given the input is switched off
    And the client reads the physical inputs of the pair
    When the input is switched off, against its valence
    Then only the physical input behind the ValidationChannel has changed
    When the input is switched off
