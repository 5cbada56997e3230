Feature: Messages 7 to 9, activation_command, its acknowledgement and activation_status
  Tables 13 to 15.

  Scenario: RCA.Doc.74/message-7: activation_command is carried out and acknowledged
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    When the DCM sends activation_command to every subsystem
    # [RCA.Doc.74/message-7]
    Then every subsystem sends an acknowledgement
    # [RCA.Doc.74/message-8]
    And every subsystem answers with activation_acknowledgement "Activated" for the same ID and version
    # [RCA.Doc.74/message-7]
    And the ActiveVersion of every subsystem is that of the new Map Data

  @RCA.Doc.74/message-9
  Scenario: RCA.Doc.74/message-9: activation_status commits the activation
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    And no subsystem has committed the new Map Data
    When the DCM sends activation_status "Completed" to every subsystem
    Then the CommittedVersion of every subsystem becomes that of the new Map Data
