@Eu.Gen-SMI.160 @basic
Feature: Eu.Gen-SMI.160 MDM_Request_Reset in SMI_CONNECTION_ESTABLISHED
  The MDM can reset a connected device, but only in FALLBACK_MODE.

  @quick
  Scenario: SMI-160-fallback: A device in FALLBACK_MODE reboots on MDMRequestReset
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in FALLBACK_MODE
    When the MDM sends MDMRequestReset
    Then the device is BOOTING

  @also-later
  Scenario: SMI-160-operational: An operational device ignores MDMRequestReset
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then no variable changes, and the device does not reboot

  @also-later
  Scenario: SMI-160-waiting-for-pdi: A device to which the interlocking connects ignores MDMRequestReset
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in WAITING_FOR_PDI
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then no variable changes, and the device does not reboot

  @only-later
  Scenario: SMI-160-fallback-commands: A device in FALLBACK_MODE ignores MDMSafeMaintenance, and takes a reset only once it is connected
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in FALLBACK_MODE
    And the MDM has noted what the device shows
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then no variable changes, and the device does not reboot
    Given the MDM closes its session
    And the MDM connects and subscribes
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then the session stays open
    When the MDM sends RegistrationsReady
    And the MDM sends MDMRequestReset
    Then the device is BOOTING

  Scenario: SMI-160-unregistered: A device in FALLBACK_MODE without an SMI connection ignores MDMRequestReset
    Given the device is in NO_SMI_CONNECTION
    And the device is in FALLBACK_MODE
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then no variable changes, and the device does not reboot

  @thorough-later
  Scenario Outline: SMI-160-not-in-<case>: Outside FALLBACK_MODE, a reset changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
    Then no variable changes, and the device does not reboot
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

  @thorough-later
  Scenario Outline: SMI-160-not-in-<case>: MDMRequestReset does not disturb an item in <state>
    Given the device is in maintenance and the MDM is connected
    And <busy>
    And the MDM has noted what the device shows
    When the MDM sends MDMRequestReset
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
