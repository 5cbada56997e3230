@Eu.SDI-IO.258 @basic
Feature: Eu.SDI-IO.258 LogicalChannel.statusTechnicalManufacturerSpecificMessage
  It carries the supplier's own reasons for a status other than Ok.

  Scenario: IO-258: LogicalChannel.statusTechnicalManufacturerSpecificMessage is in the model, with its data type
    Given the optional attribute statusTechnicalManufacturerSpecificMessage of LogicalChannel, where it is present
    Then its data type is MultiStateDiscreteTypeSupplier
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-258-value: LogicalChannel.statusTechnicalManufacturerSpecificMessage has a valid value
    Given the optional attribute statusTechnicalManufacturerSpecificMessage of LogicalChannel, where it is present
    Then a read gives a value of MultiStateDiscreteTypeSupplier
    And it gives a reason wherever statusTechnical is not Ok and no other attribute explains that

  Scenario: IO-258-sampling: LogicalChannel.statusTechnicalManufacturerSpecificMessage can be sampled every 1000 ms
    Given the optional attribute statusTechnicalManufacturerSpecificMessage of LogicalChannel, where it is present
    Then the server grants a sampling interval of 1000 ms
