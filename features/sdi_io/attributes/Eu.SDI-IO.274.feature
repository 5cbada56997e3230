@Eu.SDI-IO.274 @basic
Feature: Eu.SDI-IO.274 LogicalOutputChannel.logicalOutputValueCommanded
  It tells what the interlocking has commanded.

  Scenario: IO-274: LogicalOutputChannel.logicalOutputValueCommanded is in the model, with its data type
    Given the attribute logicalOutputValueCommanded of LogicalOutputChannel
    Then every instance has it
    And its data type is LogicalOutputValue
    And it declares no minimum sampling interval above 250 ms

  Scenario: IO-274-value: LogicalOutputChannel.logicalOutputValueCommanded has a valid value
    Given the attribute logicalOutputValueCommanded of LogicalOutputChannel
    Then a read gives a value of LogicalOutputValue

  Scenario: IO-274-sampling: LogicalOutputChannel.logicalOutputValueCommanded can be sampled every 250 ms
    Given the attribute logicalOutputValueCommanded of LogicalOutputChannel
    Then the server grants a sampling interval of 250 ms

  @each-output
  Scenario: IO-274-follows: logicalOutputValueCommanded follows the command
    Given the device has an output, and the profile has command-output
    When the output is commanded off
    Then logicalOutputValueCommanded shows "SwitchedOff"
    When the client reads logicalOutputValueCommanded of the neighbouring channels
    And the output is commanded on
    Then logicalOutputValueCommanded becomes "SwitchedOn" within 250 ms
    And logicalOutputValueCommanded stays "SwitchedOn"
    And logicalOutputValueCommanded of no neighbouring channel has gone from "SwitchedOff" to "SwitchedOn"
    When the output is commanded off
    Then logicalOutputValueCommanded becomes "SwitchedOff" within 250 ms

  @each-output
  Scenario: IO-274-disturbed: logicalOutputValueCommanded shows the command, and not what a disturbed output does
    Given the device has an output, and the profile has command-output and disturb-output
    And the channel is undisturbed
    And the output is commanded on
    And logicalOutputValueCommanded shows "SwitchedOn"
    When the channel is disturbed
    Then logicalOutputValueCommanded stays "SwitchedOn"
    When the channel is undisturbed
    And the output is commanded off

  @flashing @each-flashing-output
  Scenario: IO-274-flashing: logicalOutputValueCommanded shows a command to flash, and does not flash itself
    Given the device has a flashing output, and the profile has command-output
    When the output is commanded off
    Then logicalOutputValueCommanded shows "SwitchedOff"
    When the output is commanded flashing
    Then logicalOutputValueCommanded becomes "Flashing" within 250 ms
    And logicalOutputValueCommanded stays "Flashing"
    When the output is commanded on
    Then logicalOutputValueCommanded becomes "SwitchedOn" within 250 ms
    When the output is commanded flashing
    Then logicalOutputValueCommanded becomes "Flashing" within 250 ms
    When the output is commanded off
    Then logicalOutputValueCommanded becomes "SwitchedOff" within 250 ms
