@RCA.Doc.74/7.1.4
Feature: 7.1.4 Activation of Map Data
  All subsystems switch together, inside an area that the APS restricts, and commit only when the DCM says so.

  Scenario: RCA.Doc.74/7.1.4: An update is preloaded, activated in a restricted area, and committed before the release
    Given every subsystem runs on the current Map Data
    When the DCM sends the new map_data to every subsystem
    Then every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    And the PreloadedVersion of every subsystem is that of the new Map Data
    When PE opens the time window for the activation
    And the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS answers with prepare_map_data_acknowledgement "Prepared" for the same ID and version
    And the APS shows the Restriction Affected or AffectedAndNew
    And no subsystem has activated the new Map Data
    When the DCM sends activation_command to every subsystem
    Then every subsystem answers with activation_acknowledgement "Activated" for the same ID and version
    And the ActiveVersion of every subsystem is that of the new Map Data
    And the APS shows the Restriction AffectedAndNew
    And the APS has not shown the Restriction Operable since the preparation
    And no subsystem has committed the new Map Data
    When the DCM sends activation_status "Completed" to every subsystem
    Then the APS shows the new CommittedVersion, and then the Restriction Operable
    And every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data
    And every subsystem keeps the CommittedVersion and ActiveVersion of the new Map Data, and the area stays Operable

  # The scenario above needs one activation to get started. This one fails a subsystem that never completes any.
  Scenario: RCA.Doc.74/7.1.4-first: An activation completes from whatever state the subsystems are in
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    When PE opens the time window for the activation
    And the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS answers with prepare_map_data_acknowledgement "Prepared" for the same ID and version
    When the DCM sends activation_command to every subsystem
    Then every subsystem answers with activation_acknowledgement "Activated" for the same ID and version
    And the ActiveVersion of every subsystem is that of the new Map Data
    When the DCM sends activation_status "Completed" to every subsystem
    Then the APS shows the new CommittedVersion, and then the Restriction Operable
    And every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data

  Scenario: RCA.Doc.74/7.1.4-endurance: Each of 24 updates in a row completes, without a restart
    Given every subsystem runs on the current Map Data
    When the DCM completes 24 further updates
    Then in each of them, every acknowledgement, version and Restriction was as 7.1.4 has it

  Scenario: RCA.Doc.74/7.1.4-only: Each command of the activation changes only the variables that it is about
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS sends an acknowledgement
    And no subsystem has changed a version or its Restriction without a message that calls for it
    When the DCM sends activation_command to every subsystem
    Then every subsystem sends an acknowledgement
    And no subsystem has changed a version or its Restriction without a message that calls for it
    When the DCM sends activation_status "Completed" to every subsystem
    Then every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data
    And no subsystem has changed a version or its Restriction without a message that calls for it
