@Eu.SDI-IO.273 @flashing
Feature: Eu.SDI-IO.273 LogicalOutputChannel.flashingPeriodFixedConfiguration
  It tells the period with which outputs flash.

  Scenario: IO-273: LogicalOutputChannel.flashingPeriodFixedConfiguration is in the model, with its data type
    Given the attribute flashingPeriodFixedConfiguration of LogicalOutputChannel
    Then every instance has it
    And its data type is FlashingPeriodFixedConfiguration
    And it declares no minimum sampling interval above 1000 ms

  Scenario: IO-273-value: LogicalOutputChannel.flashingPeriodFixedConfiguration has a valid value
    Given the attribute flashingPeriodFixedConfiguration of LogicalOutputChannel
    Then a read gives a value of FlashingPeriodFixedConfiguration
    And its value is what the profile declares, if anything

  Scenario: IO-273-sampling: LogicalOutputChannel.flashingPeriodFixedConfiguration can be sampled every 1000 ms
    Given the attribute flashingPeriodFixedConfiguration of LogicalOutputChannel
    Then the server grants a sampling interval of 1000 ms

  @each-flashing-output
  Scenario: IO-273-flashing: A flashing output shows its period
    Given the device has a flashing output, and the profile has command-output and sdi_io.flash_period
    When the output is commanded flashing
    Then flashingPeriodFixedConfiguration shows the declared period
    When the output is commanded off
