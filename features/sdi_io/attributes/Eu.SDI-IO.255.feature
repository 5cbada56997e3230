@Eu.SDI-IO.255 @basic
Feature: Eu.SDI-IO.255 LogicalChannel.index
  It is the channel's number within its adjacent IO system.

  Scenario: IO-255: LogicalChannel.index is in the model, with its data type
    Given the attribute index of LogicalChannel
    Then every instance has it
    And its data type is Integer
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-255-value: LogicalChannel.index has a valid value
    Given the attribute index of LogicalChannel
    Then a read gives a value of Integer
    And no two inputs, and no two outputs, of one adjacent system have the same index
    And its value is what the profile declares, if anything

  Scenario: IO-255-sampling: LogicalChannel.index can be sampled every 1000 ms
    Given the attribute index of LogicalChannel
    Then the server grants a sampling interval of 1000 ms
