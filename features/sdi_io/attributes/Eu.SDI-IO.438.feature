@Eu.SDI-IO.438 @basic
Feature: Eu.SDI-IO.438 GenericIO.label
  It repeats the label on the equipment, if the device knows one.

  Scenario: IO-438: GenericIO.label is in the model, with its data type
    Given the optional attribute label of GenericIO, where it is present
    Then its data type is String
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-438-value: GenericIO.label has a valid value
    Given the optional attribute label of GenericIO, where it is present
    Then a read gives a value of String

  Scenario: IO-438-sampling: GenericIO.label can be sampled every 1000 ms
    Given the optional attribute label of GenericIO, where it is present
    Then the server grants a sampling interval of 1000 ms
