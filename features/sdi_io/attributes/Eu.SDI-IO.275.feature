@Eu.SDI-IO.275 @basic
Feature: Eu.SDI-IO.275 LogicalOutputChannel.outputStatus
  It tells whether the output is physically disturbed.

  Scenario: IO-275: LogicalOutputChannel.outputStatus is in the model, with its data type
    Given the attribute outputStatus of LogicalOutputChannel
    Then every instance has it
    And its data type is OutputDisturbanceStatus
    And it declares no minimum sampling interval above 250 ms

  Scenario: IO-275-value: LogicalOutputChannel.outputStatus has a valid value
    Given the attribute outputStatus of LogicalOutputChannel
    Then a read gives a value of OutputDisturbanceStatus

  Scenario: IO-275-sampling: LogicalOutputChannel.outputStatus can be sampled every 250 ms
    Given the attribute outputStatus of LogicalOutputChannel
    Then the server grants a sampling interval of 250 ms

  @each-output
  Scenario: IO-275-follows: outputStatus follows a disturbance
    Given the device has an output, and the profile has disturb-output
    When the channel is undisturbed
    Then outputStatus shows "NotPhysicallyDisturbed"
    When the channel is disturbed
    Then outputStatus becomes "PhysicallyDisturbed" within 250 ms
    And outputStatus stays "PhysicallyDisturbed"
    When the channel is undisturbed
    Then outputStatus becomes "NotPhysicallyDisturbed" within 250 ms

  @each-output
  Scenario: IO-275-commanded: outputStatus follows a disturbance of an output that is on
    Given the device has an output, and the profile has command-output and disturb-output
    And the channel is undisturbed
    When the output is commanded on
    Then outputStatus shows "NotPhysicallyDisturbed"
    When the channel is disturbed
    Then outputStatus becomes "PhysicallyDisturbed" within 250 ms
    When the channel is undisturbed
    Then outputStatus becomes "NotPhysicallyDisturbed" within 250 ms
    When the output is commanded off
