@Eu.Gen-SMI.124 @preloading
Feature: Eu.Gen-SMI.124 SMI_CONNECTION_ESTABLISHED to DATA_UPDATE, asynchronously
  StartAsyncPreload starts an update that leaves the device out of maintenance.

  @also-later @quick
  Scenario: SMI-124-start: StartAsyncPreload begins an update without maintenance
    Given the MDM has connected outside maintenance
    When the MDM sends StartAsyncPreload
    Then an update begins
    And OperationState stays "NotMaintenance"

  @also-later
  Scenario: SMI-124-operational: An operational device stays operational during an asynchronous preload
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    When the MDM sends StartAsyncPreload
    Then an update begins
    Given the item is preloaded
    And the MDM sends MaintainingFinished
    Then the device's state is OPERATIONAL

  Scenario: SMI-124-waiting-for-pdi: An asynchronous preload does not disturb an interlocking that connects
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in WAITING_FOR_PDI
    When the MDM sends StartAsyncPreload
    Then an update begins
    Given the MDM sends MaintainingFinished
    Then the device's state is WAITING_FOR_PDI

  Scenario: SMI-124-new-session: StartAsyncPreload begins an update again in the next session
    Given the device is in an asynchronous preload and the MDM is connected
    And the MDM has connected outside maintenance
    When the MDM sends StartAsyncPreload
    Then an update begins

  @repeated
  Scenario: SMI-124-endurance: Three dozen asynchronous preloads in one boot begin and end
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends StartAsyncPreload
    Then UpdateInitState becomes "true"
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then UpdateInitState becomes "false"

  @thorough-later
  Scenario Outline: SMI-124-not-in-<case>: StartAsyncPreload changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends StartAsyncPreload
    Then no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case       | state                      |
      | none       | NO_SMI_CONNECTION          |
      | dialling   | ESTABLISH_SMI_CONNECTION   |

    @also-asynchronous
    Examples:
      | case       | state                      |
      | idle       | MDM_INTERACTION_FOR_ITEM_i |

  @thorough-later
  Scenario Outline: SMI-124-not-in-<case>: StartAsyncPreload does not disturb an item in <state>
    Given the device is in maintenance and the MDM is connected
    And <busy>
    And the MDM has noted what the device shows
    When the MDM sends StartAsyncPreload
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
