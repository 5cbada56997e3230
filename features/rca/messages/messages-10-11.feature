Feature: Messages 10 and 11, Railway Specific Parameters and their acknowledgement
  Tables 11 and 12. The paper does not yet say how parameters are activated, so only their receipt is checked.

  Scenario: RCA.Doc.74/message-10: Railway Specific Parameters are acknowledged
    Given every subsystem runs on the current Map Data
    When the DCM sends each subsystem its railway_specific_parameter_data
    # [RCA.Doc.74/message-10]
    Then every subsystem sends an acknowledgement
    # [RCA.Doc.74/message-11]
    And every subsystem answers with railway_specific_parameter_data_acknowledgement "Received" for the same ID and version
    # [RCA.Doc.74/message-10]
    And the ActiveVersion of every subsystem has stayed that of the current Map Data

  @RCA.Doc.74/message-10
  Scenario: RCA.Doc.74/message-10-only: Railway Specific Parameters leave a Map Data update as it is
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    When the DCM sends each subsystem its railway_specific_parameter_data
    Then no subsystem has changed a version or its Restriction without a message that calls for it
