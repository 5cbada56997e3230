@Eu.SDI-IO.249 @basic
Feature: Eu.SDI-IO.249 LogicalOutputChannel
  Every logical output derives from this abstract class.

  Scenario: IO-249: The abstract class LogicalOutputChannel is a supertype of each of its channels
    Given there is a LogicalOutputChannel
    Then every LogicalOutputChannel has that type or a subtype of it
    And LogicalOutputChannel derives from LogicalChannel
    And no object has LogicalOutputChannel as its own type
