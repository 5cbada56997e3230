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

  @Eu.Gen-SMI.110 @also-later
  Scenario Outline: SMI-120-not-in-<case>: RegistrationsReady changes nothing in <state>
    Given the device is in <state>
    And the MDM has noted what the device shows
    When the MDM sends RegistrationsReady
    Then the command is ignored [Eu.Gen-SMI.110]
    And the device is still in <state> [Eu.Gen-SMI.120]

    Examples:
      | case       | state                      |
      | connected  | SMI_CONNECTION_ESTABLISHED |
      | activating | ACTIVATING                 |

    @also-asynchronous
    Examples:
      | case       | state                      |
      | idle       | MDM_INTERACTION_FOR_ITEM_i |
      | preloading | PRELOADING                 |
