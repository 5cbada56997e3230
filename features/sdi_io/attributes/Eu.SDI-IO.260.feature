@Eu.SDI-IO.260 @basic
Feature: Eu.SDI-IO.260 LogicalInputChannel.logicalInputValue
  It tells whether the input is off, on or disturbed.

  Scenario: IO-260: LogicalInputChannel.logicalInputValue is in the model, with its data type
    Given the attribute logicalInputValue of LogicalInputChannel
    Then every instance has it
    And its data type is LogicalInputValue
    And it declares no minimum sampling interval above 250 ms

  Scenario: IO-260-value: LogicalInputChannel.logicalInputValue has a valid value
    Given the attribute logicalInputValue of LogicalInputChannel
    Then a read gives a value of LogicalInputValue

  Scenario: IO-260-sampling: LogicalInputChannel.logicalInputValue can be sampled every 250 ms
    Given the attribute logicalInputValue of LogicalInputChannel
    Then the server grants a sampling interval of 250 ms

  @each-input
  Scenario: IO-260-follows: logicalInputValue follows the physical input
    Given the device has an input, and the profile has set-input
    When the input is switched off
    Then logicalInputValue shows "SwitchedOff"
    When the client reads logicalInputValue of the neighbouring channels
    And the input is switched on
    Then logicalInputValue becomes "SwitchedOn" within 250 ms
    And logicalInputValue stays "SwitchedOn"
    And logicalInputValue of no neighbouring channel has gone from "SwitchedOff" to "SwitchedOn"
    When the input is switched off
    Then logicalInputValue becomes "SwitchedOff" within 250 ms

  @each-input
  Scenario: IO-260-disturbed: logicalInputValue shows a disturbance, whether the input is off or on
    Given the device has an input, and the profile has set-input and disturb-input
    When the channel is undisturbed
    And the input is switched off
    Then logicalInputValue shows "SwitchedOff"
    When the channel is disturbed
    Then logicalInputValue becomes "Disturbed" within 250 ms
    And logicalInputValue stays "Disturbed"
    When the channel is undisturbed
    Then logicalInputValue becomes "SwitchedOff" within 250 ms
    When the input is switched on
    Then logicalInputValue becomes "SwitchedOn" within 250 ms
    When the channel is disturbed
    Then logicalInputValue becomes "Disturbed" within 250 ms
    When the channel is undisturbed
    Then logicalInputValue becomes "SwitchedOn" within 250 ms
    When the input is switched off
