@Eu.SDI-IO.269 @basic
Feature: Eu.SDI-IO.269 LogicalInputChannelTwoChannels.isValenceFailure
  It is true once an input's pair has broken its valence for longer than a timer allows.

  Scenario: IO-269: LogicalInputChannelTwoChannels.isValenceFailure is in the model, with its data type
    Given the attribute isValenceFailure of LogicalInputChannelTwoChannels
    Then every instance has it
    And its data type is Boolean
    And it declares no minimum sampling interval above 250 ms

  Scenario: IO-269-value: LogicalInputChannelTwoChannels.isValenceFailure has a valid value
    Given the attribute isValenceFailure of LogicalInputChannelTwoChannels
    Then a read gives a value of Boolean

  Scenario: IO-269-sampling: LogicalInputChannelTwoChannels.isValenceFailure can be sampled every 250 ms
    Given the attribute isValenceFailure of LogicalInputChannelTwoChannels
    Then the server grants a sampling interval of 250 ms

  @each-antivalent-input
  Scenario: IO-269-antivalent: Equal levels on an antivalent input raise isValenceFailure, and valid ones clear it
    Given the device has an antivalent input, and the profile has set-input and sdi_io.valence_time
    When the reference input is off and the validation input is on
    Then isValenceFailure shows "false"
    When the reference input is on and the validation input is on
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    And isValenceFailure stays "true"
    When the reference input is on and the validation input is off
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the reference input is off and the validation input is off
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    When the reference input is off and the validation input is on
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the reference input is on and the validation input is on
    And the reference input is off and the validation input is on
    Then isValenceFailure stays "false", since the pair recovered before the timer expired

  @each-equivalent-input
  Scenario: IO-269-equivalent: Opposite levels on an equivalent input raise isValenceFailure, and valid ones clear it
    Given the device has an equivalent input, and the profile has set-input and sdi_io.valence_time
    When the reference input is off and the validation input is off
    Then isValenceFailure shows "false"
    When the reference input is on and the validation input is off
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    And isValenceFailure stays "true"
    When the reference input is on and the validation input is on
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the reference input is off and the validation input is on
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    When the reference input is off and the validation input is off
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the reference input is on and the validation input is off
    And the reference input is off and the validation input is off
    Then isValenceFailure stays "false", since the pair recovered before the timer expired
