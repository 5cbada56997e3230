@Eu.SDI-IO.252 @basic
Feature: Eu.SDI-IO.252 LogicalInputChannel
  Every logical input derives from this abstract class.

  Scenario: IO-252: The abstract class LogicalInputChannel is a supertype of each of its channels
    Given there is a LogicalInputChannel
    Then every LogicalInputChannel has that type or a subtype of it
    And LogicalInputChannel derives from LogicalChannel
    And no object has LogicalInputChannel as its own type
