@Eu.SDI-IO.254 @basic
Feature: Eu.SDI-IO.254 LogicalChannel
  Every logical channel derives from this abstract class.

  Scenario: IO-254: The abstract class LogicalChannel is a supertype of each of its channels
    Given there is a LogicalChannel
    Then every LogicalChannel has that type or a subtype of it
    And no object has LogicalChannel as its own type
