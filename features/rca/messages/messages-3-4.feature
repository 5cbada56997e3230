Feature: Messages 3 and 4, prepare_map_data_command and its acknowledgement
  Tables 7 and 8.

  Scenario: RCA.Doc.74/message-3: prepare_map_data_command is acknowledged
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    When the DCM sends prepare_map_data_command to the APS
    # [RCA.Doc.74/message-3]
    Then the APS sends an acknowledgement
    # [RCA.Doc.74/message-4]
    And the APS answers with prepare_map_data_acknowledgement "Prepared" for the same ID and version
