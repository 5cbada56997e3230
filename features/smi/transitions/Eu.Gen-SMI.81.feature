@Eu.Gen-SMI.81 @basic
Feature: Eu.Gen-SMI.81 MDM_INTERACTION_FOR_ITEM_i to ACTIVATING
  An item can be activated in maintenance, and never outside it.

  @each-item @also-later @quick
  Scenario: SMI-81-maintenance: In maintenance, Activate starts the activation
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded, and its installation will stall if the bench can do that
    When the MDM activates the item
    Then the device starts to activate the item

  @preloading @each-item @also-later
  Scenario: SMI-81-asynchronous: A device in an asynchronous preload ignores Activate
    Given the data that the item runs is noted
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And an asynchronous preload has begun
    And the item is preloaded
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, and the device does not reboot
    And the item still runs the noted data

  @preloading @each-item @also-later
  Scenario: SMI-81-operational: An operational device ignores Activate
    Given the data that the item runs is noted
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is OPERATIONAL
    And an asynchronous preload has begun
    And the item is preloaded
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, and the device does not reboot
    And the item still runs the noted data

  @preloading @each-item
  Scenario: SMI-81-waiting-for-pdi: A device to which the interlocking connects ignores Activate
    Given the data that the item runs is noted
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the device is in WAITING_FOR_PDI
    And an asynchronous preload has begun
    And the item is preloaded
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, and the device does not reboot
    And the item still runs the noted data

  @preloading
  Scenario: SMI-81-after-silence: A device whose maintenance has timed out ignores Activate
    Given the data that the item runs is noted
    And the device is in maintenance and the MDM is connected
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    And an asynchronous preload has begun
    And the item is preloaded
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, and the device does not reboot
    And the item still runs the noted data

  @preloading
  Scenario: SMI-81-fallback: A device in FALLBACK_MODE ignores Activate, even if its preload goes on (reading R13)
    Given the data that the item runs is noted
    And the MDM has connected outside maintenance
    And the device is OPERATIONAL
    And an asynchronous preload has begun
    And the item is preloaded
    And the device is in FALLBACK_MODE
    When the MDM activates the item
    # Any value but Activating, since a stop leaves the item's states open (reading R9).
    Then the item's ActivationState stays "ReadyForActivation" or "NotYetActivatable" or "ActivationAborted" or "na"
    And the item still runs the noted data

  @preloading @bl4r3
  Scenario: SMI-81-released: A release during an asynchronous preload allows an activation (reading R12)
    Given the MDM has connected outside maintenance
    And the device is OPERATIONAL
    And an asynchronous preload has begun
    And the MDM has started to preload the item
    And the interlocking releases the device for maintenance
    And the MDM writes a good payload
    And the MDM finishes the preload
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM activates the item
    Then the device starts to activate the item

  @preloading @bl4r4 @each-item
  Scenario: SMI-81-released: A release during an asynchronous preload does not allow an activation (reading R12)
    Given the MDM has connected outside maintenance
    And the device is OPERATIONAL
    And an asynchronous preload has begun
    And the MDM has started to preload the item
    And the interlocking releases the device for maintenance
    And the MDM writes a good payload
    And the MDM finishes the preload
    And the item's ActivationState becomes "ReadyForActivation"
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, unless the device reports Maintenance

  @each-kind @thorough-later
  Scenario Outline: SMI-81-not-in-<case>: Activation changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case       | state                      |
      | connected  | SMI_CONNECTION_ESTABLISHED |
      | activating | ACTIVATING                 |

    @also-asynchronous
    Examples:
      | case       | state                      |
      | preloading | PRELOADING                 |

  @each-kind @thorough-later
  Scenario Outline: SMI-81-not-in-<case>: Data that is ready is not activated in <state>
    Given the device is in maintenance and the MDM is connected
    And the item is preloaded
    And the device is in <state>
    And the MDM has noted what the device shows
    When the MDM activates the item
    Then no variable changes, and the device does not reboot
    And the device is still in <state>

    Examples:
      | case     | state                    |
      | none     | NO_SMI_CONNECTION        |
      | dialling | ESTABLISH_SMI_CONNECTION |
