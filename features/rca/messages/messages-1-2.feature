Feature: Messages 1 and 2, map_data and its acknowledgement
  Tables 5 and 6.

  Scenario: RCA.Doc.74/message-1: map_data is preloaded and acknowledged
    Given the DCM is connected to every subsystem
    When the DCM sends the new map_data to every subsystem
    # [RCA.Doc.74/message-1]
    Then every subsystem sends an acknowledgement
    # [RCA.Doc.74/message-2]
    And every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    # [RCA.Doc.74/message-1]
    And the PreloadedVersion of every subsystem is that of the new Map Data
