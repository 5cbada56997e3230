@Eu.SDI-IO.256 @basic
Feature: Eu.SDI-IO.256 LogicalChannel.operationalIdentifierAdjacentSystem
  It names the adjacent IO system, in 20 bytes.

  Scenario: IO-256: LogicalChannel.operationalIdentifierAdjacentSystem is in the model, with its data type
    Given the attribute operationalIdentifierAdjacentSystem of LogicalChannel
    Then every instance has it
    And its data type is Byte[20]
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-256-value: LogicalChannel.operationalIdentifierAdjacentSystem has a valid value
    Given the attribute operationalIdentifierAdjacentSystem of LogicalChannel
    Then a read gives a value of Byte[20]
    And its bytes name an adjacent system
    And its value is what the profile declares, if anything

  Scenario: IO-256-sampling: LogicalChannel.operationalIdentifierAdjacentSystem can be sampled every 1000 ms
    Given the attribute operationalIdentifierAdjacentSystem of LogicalChannel
    Then the server grants a sampling interval of 1000 ms
