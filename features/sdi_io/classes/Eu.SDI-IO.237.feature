@Eu.SDI-IO.237 @basic
Feature: Eu.SDI-IO.237 GenericIO
  It stands for the subsystem, so every device has one.

  Scenario: IO-237: The model has an object of the class GenericIO
    Given the client has browsed the model
    Then there is a GenericIO
