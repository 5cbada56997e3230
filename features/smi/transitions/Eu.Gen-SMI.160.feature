@Eu.Gen-SMI.160 @basic
Feature: Eu.Gen-SMI.160 MDM_Request_Reset in SMI_CONNECTION_ESTABLISHED
  The MDM can reset a connected device, but only in FALLBACK_MODE.

  @quick
  Scenario: SMI-160-fallback: A device in FALLBACK_MODE reboots
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in FALLBACK_MODE
    When the MDM sends MDMRequestReset
    Then the device is BOOTING

  @also-later
  Scenario: SMI-160-operational: An operational device does not
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the command is ignored

  @also-later
  Scenario: SMI-160-waiting-for-pdi: Nor does one to which the interlocking connects
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in WAITING_FOR_PDI
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the command is ignored

  @only-later
  Scenario: SMI-160-fallback-commands: In FALLBACK_MODE it takes no other command, and the reset only once connected
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in FALLBACK_MODE
    And the MDM has noted what the device shows
    When the MDM sends MDMSafeMaintenance [Eu.Gen-SMI.126]
    Then the command is ignored [Eu.Gen-SMI.126]
    Given the MDM closes its session
    And the MDM connects and subscribes
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the session stays open
    When the MDM sends RegistrationsReady
    And the MDM sends MDMRequestReset
    Then the device is BOOTING

  Scenario: SMI-160-unregistered: Nor does one in FALLBACK_MODE without an SMI connection
    Given the device is in NO_SMI_CONNECTION
    And the device is in FALLBACK_MODE
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the command is ignored

  @also-later
  Scenario Outline: SMI-160-not-in-<case>: Outside FALLBACK_MODE, a reset changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the command is ignored
    And the device is still in <state>

    Examples:
      | case       | state                      |
      | none       | NO_SMI_CONNECTION          |
      | dialling   | ESTABLISH_SMI_CONNECTION   |
      | connected  | SMI_CONNECTION_ESTABLISHED |

    @also-asynchronous
    Examples:
      | case       | state                      |
      | idle       | MDM_INTERACTION_FOR_ITEM_i |

  @also-later
  Scenario Outline: SMI-160-not-in-<case>: MDMRequestReset does not disturb an item in <state>
    Given the device is in maintenance and the MDM is connected
    And <busy>
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the command is ignored
    And the device is still in <state>

    @also-asynchronous
    Examples:
      | case       | state      | busy                                    |
      | preloading | PRELOADING | the MDM has started to preload the item |

    @last-item
    Examples:
      | case       | state      | busy                                                    |
      | activating | ACTIVATING | the item is being activated and its installation stalls |
