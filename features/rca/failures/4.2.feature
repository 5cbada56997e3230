@RCA.Doc.74/4.2
Feature: 4.2 The header's length and checksum
  A subsystem fills in both, and does not act on a message in which one of them is wrong.

  Scenario: RCA.Doc.74/4.2: Every acknowledgement has a right header
    Given the DCM is connected to every subsystem
    When the DCM sends the new map_data to every subsystem
    Then every subsystem answers with a well-formed message, whose length and checksum are right
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS answers with a well-formed message, whose length and checksum are right
    When the DCM sends activation_command to every subsystem
    Then every subsystem answers with a well-formed message, whose length and checksum are right

  Scenario Outline: RCA.Doc.74/4.2-map-data-<field>: Map Data with a wrong <field> is not preloaded
    Given every subsystem runs on the current Map Data
    When the DCM sends the new map_data to every subsystem, with a wrong <field> for every subsystem
    Then no subsystem acts on the damaged message
    And no subsystem has committed a version that another has not

    Examples:
      | field    |
      | length   |
      | checksum |

  Scenario: RCA.Doc.74/4.2-activation-command: One subsystem gets a damaged command, and the DCM aborts
    Given for each subsystem
      Given every subsystem runs on the current Map Data
      And every subsystem has preloaded the new Map Data
      And the activation is authorised and prepared
      When the DCM sends activation_command to every subsystem, with a wrong checksum for the subsystem
      Then no subsystem acts on the damaged message
      And every other subsystem answers [RCA.Doc.74/3.2.1]
      When the DCM sends activation_status "Aborted" to every subsystem
      Then every subsystem rolls back [RCA.Doc.74/3.2.1]
      And no subsystem has committed the new Map Data [RCA.Doc.74/3.2.1]
      And no subsystem has committed a version that another has not [RCA.Doc.74/3.2.1]
    And end of loop

  Scenario: RCA.Doc.74/4.2-activation-status: A damaged status commits nothing, and the DCM repeats it
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    And no subsystem has committed the new Map Data
    When the DCM sends activation_status "Completed" to every subsystem, with a wrong checksum for every subsystem
    Then no subsystem acts on the damaged message
    When the DCM sends activation_status "Completed" to every subsystem
    Then every subsystem commits and runs on the new Map Data
    And no subsystem has committed a version that another has not
