@Eu.Gen-SMI.68 @basic
Feature: Eu.Gen-SMI.68 DATA_UPDATE to SMI_CONNECTION_ESTABLISHED, on Data_Update_Stop
  A safety fault stops an update in each of its states. That the MDM can then reset the device shows the
  connection as established.

  @bl4r3
  Scenario Outline: SMI-68-from-<case>: A stop in <state> leaves OperationState as it is
    Given the device is in maintenance and the MDM is connected
    And <history>
    When the device has a safety fault
    Then UpdateInitState becomes "false"
    And OperationState stays "Maintenance"
    And the device in FALLBACK_MODE is in SMI_CONNECTION_ESTABLISHED

    @quick
    Examples:
      | case | state                      | history               |
      | idle | MDM_INTERACTION_FOR_ITEM_i | the item is preloaded |

    @only-later
    Examples:
      | case       | state      | history                                 |
      | preloading | PRELOADING | the MDM has started to preload the item |

    @last-item @thorough-later
    Examples:
      | case       | state      | history                                                 |
      | activating | ACTIVATING | the item is being activated and its installation stalls |

  @bl4r4
  Scenario Outline: SMI-68-from-<case>: A stop in <state> ends maintenance
    Given the device is in maintenance and the MDM is connected
    And <history>
    When the device has a safety fault
    Then UpdateInitState becomes "false"
    And OperationState becomes "NotMaintenance"
    And the device in FALLBACK_MODE is in SMI_CONNECTION_ESTABLISHED

    @quick
    Examples:
      | case | state                      | history               |
      | idle | MDM_INTERACTION_FOR_ITEM_i | the item is preloaded |

    @only-later
    Examples:
      | case       | state      | history                                 |
      | preloading | PRELOADING | the MDM has started to preload the item |

    @last-item @thorough-later
    Examples:
      | case       | state      | history                                                 |
      | activating | ACTIVATING | the item is being activated and its installation stalls |

  @preloading @bl4r3 @last-item
  Scenario: SMI-68-asynchronous: A safety fault stops an asynchronous preload of a device that is out of operation
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And an asynchronous preload has begun
    And the MDM has started to preload the item
    When the device has a safety fault
    Then UpdateInitState becomes "false"
    And the device in FALLBACK_MODE is in SMI_CONNECTION_ESTABLISHED

  @preloading @bl4r4 @last-item
  Scenario: SMI-68-asynchronous: A safety fault stops an asynchronous preload of a device that is out of operation
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And an asynchronous preload has begun
    And the MDM has started to preload the item
    When the device has a safety fault
    Then UpdateInitState becomes "false"
    And OperationState is "NotMaintenance"
    And the device in FALLBACK_MODE is in SMI_CONNECTION_ESTABLISHED

  @preloading @only-later
  Scenario: SMI-68-waiting-for-pdi: A safety fault stops an asynchronous preload while the interlocking connects
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in WAITING_FOR_PDI
    And an asynchronous preload has begun
    When the device has a safety fault
    Then UpdateInitState becomes "false"
