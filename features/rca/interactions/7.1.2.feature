@RCA.Doc.74/7.1.2
Feature: 7.1.2 Distribution of a Map Data update
  The DCM pushes an update unasked. Each subsystem preloads it, and goes on working with the Map Data that it has.

  Scenario: RCA.Doc.74/7.1.2: An update is preloaded beside the active Map Data
    Given every subsystem runs on the current Map Data
    When the DCM sends the new map_data to every subsystem
    Then every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    And the PreloadedVersion of every subsystem is that of the new Map Data
    And the ActiveVersion of every subsystem has stayed that of the current Map Data
    And the CommittedVersion of every subsystem has stayed that of the current Map Data
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data

  Scenario Outline: RCA.Doc.74/7.1.2-<name>: An update is preloaded when <history>
    Given every subsystem runs on the current Map Data
    And <history>
    When the DCM sends the new map_data to every subsystem
    Then every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    And the ActiveVersion of every subsystem has not changed
    And the CommittedVersion of every subsystem has not changed

    Examples:
      | name        | history                                         |
      | later       | the DCM has completed 2 further updates         |
      | after-abort | an update has been aborted after its activation |

  Scenario: RCA.Doc.74/7.1.2-only: map_data changes nothing but PreloadedVersion, so the area stays Operable
    Given every subsystem runs on the current Map Data
    When the DCM sends the new map_data to every subsystem
    Then every subsystem sends an acknowledgement
    And no subsystem has changed a version or its Restriction without a message that calls for it
