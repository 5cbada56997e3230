@Eu.Gen-SMI.120 @basic
Feature: Eu.Gen-SMI.120 NO_SMI_CONNECTION to SMI_CONNECTION_ESTABLISHED
  Outside maintenance, registration establishes the connection and starts no update.

  @also-later @quick
  Scenario: SMI-120-register: Registration establishes the connection
    Given the device is in NO_SMI_CONNECTION
    And the MDM has noted what the device shows
    When the MDM sends RegistrationsReady
    Then nothing changes
    And the device is in SMI_CONNECTION_ESTABLISHED

  @Eu.Gen-SMI.110 @thorough-later
  Scenario Outline: SMI-120-not-in-<case>: RegistrationsReady changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.120]
    And the device is still in <state>

    Examples:
      | case       | state                      |
      | connected  | SMI_CONNECTION_ESTABLISHED |

    @also-asynchronous
    Examples:
      | case       | state                      |
      | idle       | MDM_INTERACTION_FOR_ITEM_i |

  @Eu.Gen-SMI.110 @thorough-later
  Scenario Outline: SMI-120-not-in-<case>: RegistrationsReady does not disturb an item in <state>
    Given the device is in maintenance and the MDM is connected
    And <busy>
    And the MDM has noted what the device shows
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.120]
    And the device is still in <state>

    @also-asynchronous
    Examples:
      | case       | state      | busy                                    |
      | preloading | PRELOADING | the MDM has started to preload the item |

    @last-item
    Examples:
      | case       | state      | busy                                                    |
      | activating | ACTIVATING | the item is being activated and its installation stalls |

  Scenario Outline: SMI-120-<case>: RegistrationsReady establishes the SMI connection in <state>
    Given the device is in NO_SMI_CONNECTION
    And the device is <precondition>
    When the MDM sends RegistrationsReady
    And the interlocking disconnects
    Then the device is in SMI_CONNECTION_ESTABLISHED

    Examples:
      | case            | state           | precondition       |
      | operational     | OPERATIONAL     | OPERATIONAL        |
      | waiting-for-pdi | WAITING_FOR_PDI | in WAITING_FOR_PDI |

  @repeated
  Scenario: SMI-120-endurance: Three dozen sessions in one boot establish the connection
    Given the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM connects and subscribes
    And the MDM sends RegistrationsReady
    Then the device is in SMI_CONNECTION_ESTABLISHED
    Given the update has ended
    And the MDM closes its session

  @bl4r3
  Scenario: SMI-120-again: A second registration does not undo the first
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends RegistrationsReady
    Then the device is in SMI_CONNECTION_ESTABLISHED
