@Eu.SDI-IO.257 @basic
Feature: Eu.SDI-IO.257 LogicalChannel.statusTechnical
  It sums up the channel's health. The profile says which status a disturbance brings.

  Scenario: IO-257: LogicalChannel.statusTechnical is in the model, with its data type
    Given the attribute statusTechnical of LogicalChannel
    Then every instance has it
    And its data type is StatusTechnical
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-257-value: LogicalChannel.statusTechnical has a valid value
    Given the attribute statusTechnical of LogicalChannel
    Then a read gives a value of StatusTechnical

  Scenario: IO-257-sampling: LogicalChannel.statusTechnical can be sampled every 1000 ms
    Given the attribute statusTechnical of LogicalChannel
    Then the server grants a sampling interval of 1000 ms

  @each-input
  Scenario: IO-257-input: statusTechnical follows each disturbance of an input
    Given the device has an input, and the profile has disturb-input and sdi_io.disturbed_status
    And the channel is undisturbed
    And statusTechnical shows Ok, or a status that the supplier's message explains
    When the channel is disturbed
    Then statusTechnical becomes the declared status within 1000 ms
    When the channel is undisturbed
    Then statusTechnical returns to the status without the disturbance within 1000 ms
    When the channel is disturbed
    Then statusTechnical becomes the declared status within 1000 ms
    When the channel is undisturbed
    Then statusTechnical returns to the status without the disturbance within 1000 ms

  @each-output
  Scenario: IO-257-output: statusTechnical follows each disturbance of an output
    Given the device has an output, and the profile has disturb-output and sdi_io.disturbed_status
    And the channel is undisturbed
    And statusTechnical shows Ok, or a status that the supplier's message explains
    When the channel is disturbed
    Then statusTechnical becomes the declared status within 1000 ms
    When the channel is undisturbed
    Then statusTechnical returns to the status without the disturbance within 1000 ms
    When the channel is disturbed
    Then statusTechnical becomes the declared status within 1000 ms
    When the channel is undisturbed
    Then statusTechnical returns to the status without the disturbance within 1000 ms
