@RCA.Binding/damage
Feature: A message with a wrong length or checksum changes nothing
  This is a rule of the binding, not of the paper. The scenarios of 4.2 try it too.

  Scenario Outline: RCA.Binding/damage-preparation-<field>: The area is not restricted on a command with a wrong <field>
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    When the DCM sends prepare_map_data_command to the APS, with a wrong <field> for the APS
    Then no subsystem acknowledges the damaged message positively, or changes a variable

    Examples:
      | field    |
      | length   |
      | checksum |

  Scenario: RCA.Binding/damage-activation-length: Nothing is activated on a command with a wrong length
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    When the DCM sends activation_command to every subsystem, with a wrong length for every subsystem
    Then no subsystem acknowledges the damaged message positively, or changes a variable

  Scenario Outline: RCA.Binding/damage-<name>: The status <status> with a wrong <field> ends no activation
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    And no subsystem has committed the new Map Data
    When the DCM sends activation_status "<status>" to every subsystem, with a wrong <field> for every subsystem
    Then no subsystem acknowledges the damaged message positively, or changes a variable

    Examples:
      | name           | status    | field    |
      | status-length  | Completed | length   |
      | abort-checksum | Aborted   | checksum |

  Scenario Outline: RCA.Binding/damage-parameters-<field>: Parameters with a wrong <field> are not received
    Given every subsystem runs on the current Map Data
    When the DCM sends each subsystem its railway_specific_parameter_data, with a wrong <field> for every subsystem
    Then no subsystem acknowledges the damaged message positively, or changes a variable

    Examples:
      | field    |
      | length   |
      | checksum |
