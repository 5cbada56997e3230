@Eu.SDI-IO.284 @basic
Feature: Eu.SDI-IO.284 LogicalOutputChannelTwoChannels.isValenceFailure
  It is true once an output's pair has broken its valence for longer than a timer allows.

  Scenario: IO-284: LogicalOutputChannelTwoChannels.isValenceFailure is in the model, with its data type
    Given the attribute isValenceFailure of LogicalOutputChannelTwoChannels
    Then every instance has it
    And its data type is Boolean
    And it declares no minimum sampling interval above 250 ms

  Scenario: IO-284-value: LogicalOutputChannelTwoChannels.isValenceFailure has a valid value
    Given the attribute isValenceFailure of LogicalOutputChannelTwoChannels
    Then a read gives a value of Boolean

  Scenario: IO-284-sampling: LogicalOutputChannelTwoChannels.isValenceFailure can be sampled every 250 ms
    Given the attribute isValenceFailure of LogicalOutputChannelTwoChannels
    Then the server grants a sampling interval of 250 ms

  @each-antivalent-output
  Scenario: IO-284-antivalent: Equal levels on an antivalent output raise isValenceFailure, and valid ones clear it
    Given the device has an antivalent output, and the profile has break-valence and sdi_io.valence_time
    When the output's pair keeps its valence
    Then isValenceFailure shows "false"
    When the output's pair breaks its valence
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    And isValenceFailure stays "true"
    When the output's pair keeps its valence
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the output's pair breaks its valence
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    When the output's pair keeps its valence
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the output's pair breaks its valence
    And the output's pair keeps its valence
    Then isValenceFailure stays "false", since the pair recovered before the timer expired

  @each-equivalent-output
  Scenario: IO-284-equivalent: Opposite levels on an equivalent output raise isValenceFailure, and valid ones clear it
    Given the device has an equivalent output, and the profile has break-valence and sdi_io.valence_time
    When the output's pair keeps its valence
    Then isValenceFailure shows "false"
    When the output's pair breaks its valence
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    And isValenceFailure stays "true"
    When the output's pair keeps its valence
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the output's pair breaks its valence
    Then isValenceFailure stays "false" while the valence timer runs
    And isValenceFailure becomes "true" within 250 ms
    When the output's pair keeps its valence
    Then isValenceFailure becomes "false" within 250 ms
    And isValenceFailure stays "false"
    When the output's pair breaks its valence
    And the output's pair keeps its valence
    Then isValenceFailure stays "false", since the pair recovered before the timer expired
