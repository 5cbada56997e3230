@RCA.Doc.74/4.2
Feature: 4.2 The header
  The paper names the header's fields. How length and checksum are worked out, and that a message with a wrong one is
  discarded, are rules of the binding. A breach fails that rule, and leaves 4.2 inconclusive.

  Scenario: RCA.Doc.74/4.2: Every acknowledgement has a right header
    Given the DCM is connected to every subsystem
    When the DCM sends the new map_data to every subsystem
    # [RCA.Binding/encoding]
    Then every subsystem answers with a well-formed message, whose length and checksum are right
    And the acknowledgement of every subsystem has a header with its Packet_ID, length, checksum and a dateTime
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    # [RCA.Binding/encoding]
    Then the APS answers with a well-formed message, whose length and checksum are right
    And the acknowledgement of the APS has a header with its Packet_ID, length, checksum and a dateTime
    When the DCM sends activation_command to every subsystem
    # [RCA.Binding/encoding]
    Then every subsystem answers with a well-formed message, whose length and checksum are right
    And the acknowledgement of every subsystem has a header with its Packet_ID, length, checksum and a dateTime

  Scenario Outline: RCA.Doc.74/4.2-map-data-<field>: Map Data with a wrong <field> is not preloaded
    Given every subsystem runs on the current Map Data
    When the DCM sends the new map_data to every subsystem, with a wrong <field> for every subsystem
    # [RCA.Binding/damage]
    Then no subsystem acknowledges the damaged message positively, or changes a variable
    When the DCM sends the new map_data to every subsystem
    # [RCA.Doc.74/message-1]
    Then the PreloadedVersion of every subsystem becomes that of the new Map Data
    And the acknowledgement of every subsystem has a header with its Packet_ID, length, checksum and a dateTime

    Examples:
      | field    |
      | length   |
      | checksum |

  @each-subsystem
  Scenario: RCA.Doc.74/4.2-activation-command: A damaged activation_command is discarded, and the others roll back
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    When the DCM sends activation_command to every subsystem, with a wrong checksum for the subsystem
    # [RCA.Binding/damage]
    Then no subsystem acknowledges the damaged message positively, or changes a variable
    # [RCA.Doc.74/3.2.1]
    And every other subsystem sends an acknowledgement
    And the acknowledgement of every other subsystem has a header with its Packet_ID, length, checksum and a dateTime
    When the DCM sends activation_status "Aborted" to every subsystem
    # [RCA.Doc.74/3.2.1]
    Then every subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    # [RCA.Doc.74/3.2.1]
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  Scenario: RCA.Doc.74/4.2-activation-status: A damaged activation_status commits nothing, and an intact one then does
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    And no subsystem has committed the new Map Data
    Then the acknowledgement of every subsystem has a header with its Packet_ID, length, checksum and a dateTime
    When the DCM sends activation_status "Completed" to every subsystem, with a wrong checksum for every subsystem
    # [RCA.Binding/damage]
    Then no subsystem acknowledges the damaged message positively, or changes a variable
    When the DCM sends activation_status "Completed" to every subsystem
    # [RCA.Doc.74/message-9]
    Then every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data

  Scenario: RCA.Doc.74/4.2-request: Every map_data_request has a right header
    Given the DCM is connected to every subsystem
    And every subsystem restarts
    And every subsystem has requested Map Data
    Then every message from a subsystem has had a header with its Packet_ID, length, checksum and a dateTime

  Scenario: RCA.Doc.74/4.2-parameters: Every acknowledgement of Railway Specific Parameters has a right header
    Given the DCM is connected to every subsystem
    When the DCM sends each subsystem its railway_specific_parameter_data
    Then the acknowledgement of every subsystem has a header with its Packet_ID, length, checksum and a dateTime

  Scenario: RCA.Doc.74/4.2-refusal: Every negative acknowledgement has a right header
    Given every subsystem runs on the current Map Data
    And an update has been aborted after a failed preload
    And an update has been aborted after a failed preparation
    And an update has been aborted after a failed activation
    Then every message from a subsystem has had a header with its Packet_ID, length, checksum and a dateTime
