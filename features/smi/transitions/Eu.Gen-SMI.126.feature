@Eu.Gen-SMI.126 @basic
Feature: Eu.Gen-SMI.126 MDM_Safe_Maintenance in SMI_CONNECTION_ESTABLISHED
  The MDM can command maintenance, but only of a device that was safely released from operation.

  @also-later @quick
  Scenario: SMI-126-released: A released device enters maintenance on MDMSafeMaintenance
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM sends MDMSafeMaintenance
    Then the device takes the command for maintenance

  Scenario Outline: SMI-126-<case>: A device in <state> ignores MDMSafeMaintenance
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is <precondition>
    And the MDM has noted what the device shows
    When the MDM sends MDMSafeMaintenance
    Then no variable changes, and the device does not reboot

    Examples:
      | case            | state           | precondition       |
      | fallback        | FALLBACK_MODE   | in FALLBACK_MODE   |

    @also-later
    Examples:
      | case            | state           | precondition       |
      | operational     | OPERATIONAL     | OPERATIONAL        |
      | waiting-for-pdi | WAITING_FOR_PDI | in WAITING_FOR_PDI |

  @also-later
  Scenario: SMI-126-stays-connected: A refused MDMSafeMaintenance leaves the SMI connection established
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    And the MDM sends MDMSafeMaintenance
    When the interlocking disconnects
    Then the device is in SMI_CONNECTION_ESTABLISHED

  @thorough-later
  Scenario Outline: SMI-126-not-in-<case>: MDMSafeMaintenance changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends MDMSafeMaintenance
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
  Scenario Outline: SMI-126-not-in-<case>: MDMSafeMaintenance does not disturb an item in <state>
    Given the device is in maintenance and the MDM is connected
    And <busy>
    And the MDM has noted what the device shows
    When the MDM sends MDMSafeMaintenance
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

  @Eu.Gen-SMI.124 @preloading
  Scenario: SMI-126-no-registration: MDMSafeMaintenance does not stand in for a registration
    Given the device is in NO_SMI_CONNECTION
    And the MDM has noted what the device shows
    When the MDM sends MDMSafeMaintenance
    And the MDM sends StartAsyncPreload
    Then nothing changes
