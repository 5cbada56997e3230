@Eu.Gen-SMI.79 @basic
Feature: Eu.Gen-SMI.79 MDM_INTERACTION_FOR_ITEM_i to Final0, by the MDM
  MaintainingFinished ends the update, but not while an item is busy.

  @also-later @also-asynchronous @quick
  Scenario: SMI-79-finish: MaintainingFinished ends the update without waiting for the timer
    Given the device is in maintenance and the MDM is connected
    When the MDM sends MaintainingFinished
    Then the update ends

  @thorough-later
  Scenario Outline: SMI-79-not-in-<case>: MaintainingFinished changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends MaintainingFinished
    Then no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case       | state                      |
      | none       | NO_SMI_CONNECTION          |
      | dialling   | ESTABLISH_SMI_CONNECTION   |
      | connected  | SMI_CONNECTION_ESTABLISHED |

  @repeated
  Scenario: SMI-79-endurance: Three dozen updates in one boot begin and end
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.123]
    Then UpdateInitState becomes "true"
    When the MDM sends MaintainingFinished
    Then the update ends
    Given UpdateInitState is "false"

  @thorough-later
  Scenario Outline: SMI-79-not-in-<case>: MaintainingFinished does not disturb an item in <state>
    Given the device is in maintenance and the MDM is connected
    And <busy>
    And the MDM has noted what the device shows
    When the MDM sends MaintainingFinished
    Then no variable changes, and the device does not reboot
    And the device is still in <state>

    @also-asynchronous
    Examples:
      | case       | state      | busy                                    |
      | preloading | PRELOADING | the MDM has started to preload the item |

    @last-item
    Examples:
      | case       | state      | busy                                                    |
      | activating | ACTIVATING | the item is being activated and its installation stalls |
