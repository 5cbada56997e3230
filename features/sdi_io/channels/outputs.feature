@basic
Feature: The attributes of an output agree, in whichever order level, disturbance and valence change
  Together, these scenarios take each change from each state of the channel. They also switch it during a fault,
  and then end the fault. A failure counts against the attribute that is wrong.
  docs/sdi-io.md has the values that each state allows.

  @each-output @Eu.SDI-IO.275 @Eu.SDI-IO.274 @Eu.SDI-IO.257
  Scenario: IO-275-crossed: An output shows its command and its disturbance, whichever changes first
    Given the device has an output, and the profile has command-output and disturb-output
    And the channel is undisturbed
    And the output is commanded off
    And all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    And all attributes go on showing the channel's state
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed

  @flashing @each-flashing-output @Eu.SDI-IO.275 @Eu.SDI-IO.274 @Eu.SDI-IO.257
  Scenario: IO-275-flashing: A flashing output shows its command and its disturbance, whichever changes first
    Given the device has a flashing output, and the profile has command-output and disturb-output
    And the channel is undisturbed
    And the output is commanded off
    And all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    And all attributes go on showing the channel's state
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed

  @each-dual-output @Eu.SDI-IO.284 @Eu.SDI-IO.275 @Eu.SDI-IO.274 @Eu.SDI-IO.257
  Scenario: IO-284-crossed: A valence failure shows on an output, whatever is commanded, with and without a disturbance
    Given the device has a dual output, and the profile has command-output, disturb-output, break-valence and sdi_io.valence_time
    And the channel is undisturbed
    And the output's pair keeps its valence
    And the output is commanded off
    And all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    And all attributes go on showing the channel's state
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    # The next action comes while the valence timer runs.
    When the output's pair breaks its valence
    And the channel is disturbed
    And the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    And the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    And the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed

  @flashing @each-dual-flashing-output @Eu.SDI-IO.284 @Eu.SDI-IO.275 @Eu.SDI-IO.274 @Eu.SDI-IO.257
  Scenario: IO-284-flashing: A valence failure shows on a flashing output, with and without a disturbance
    Given the device has a dual flashing output, and the profile has command-output, disturb-output, break-valence and sdi_io.valence_time
    And the channel is undisturbed
    And the output's pair keeps its valence
    And the output is commanded off
    And all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    And all attributes go on showing the channel's state
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair breaks its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded flashing
    Then all attributes show the channel's state, and no other channel has changed
    When the output's pair keeps its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed

  @each-output @Eu.SDI-IO.275 @Eu.SDI-IO.274 @Eu.SDI-IO.257
  Scenario: IO-275-apart: Two outputs are commanded and disturbed independently of each other
    Given the device has an output, and the profile has command-output and disturb-output
    And the channel is undisturbed
    And the output is commanded off
    And all attributes show the channel's state, and no other channel has changed
    When the next channel is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded on
    Then all attributes show the channel's state, and no other channel has changed
    When the output is commanded off
    Then all attributes show the channel's state, and no other channel has changed
    When the next channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the next channel is undisturbed
    And the next channel is switched off
    Then all attributes show the channel's state, and no other channel has changed
