@basic
Feature: The attributes of an input agree, in whichever order level, disturbance and valence change
  Together, these scenarios take each change from each state of the channel. They also switch it during a fault,
  and then end the fault. A failure counts against the attribute that is wrong.
  docs/sdi-io.md has the values that each state allows.

  @each-input @Eu.SDI-IO.260 @Eu.SDI-IO.257
  Scenario: IO-260-crossed: An input shows its level and its disturbance, whichever changes first
    Given the device has an input, and the profile has set-input and disturb-input
    And the channel is undisturbed
    And the input is switched off
    And all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    And all attributes go on showing the channel's state
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed

  @each-dual-input @Eu.SDI-IO.269 @Eu.SDI-IO.260 @Eu.SDI-IO.257
  Scenario: IO-269-crossed: A valence failure shows in all attributes of an input, with and without a disturbance
    Given the device has a dual input, and the profile has set-input, disturb-input and sdi_io.valence_time
    And the channel is undisturbed
    And the input is switched off
    And all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    And all attributes go on showing the channel's state
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is disturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off, against its valence
    Then all attributes show the channel's state, and no other channel has changed
    When the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed
    # The next action comes while the valence timer runs.
    When the input is switched off, against its valence
    And the channel is disturbed
    And the channel is undisturbed
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
    Then all attributes show the channel's state, and no other channel has changed

  @each-input @Eu.SDI-IO.260 @Eu.SDI-IO.257
  Scenario: IO-260-apart: Two inputs are switched and disturbed independently of each other
    Given the device has an input, and the profile has set-input and disturb-input
    And the channel is undisturbed
    And the input is switched off
    And all attributes show the channel's state, and no other channel has changed
    When the next channel is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched on
    Then all attributes show the channel's state, and no other channel has changed
    When the input is switched off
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
