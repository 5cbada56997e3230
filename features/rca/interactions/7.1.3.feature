@RCA.Doc.74/7.1.3
Feature: 7.1.3 Restart of a subsystem
  A restart deactivates the Map Data, so that no subsystem runs on an outdated version. It then asks the DCM.

  Scenario: RCA.Doc.74/7.1.3: A restart deactivates the Map Data, and the version is still the active one
    Given every subsystem runs on the current Map Data
    When each subsystem in turn restarts
    Then each subsystem in turn sends map_data_request, naming the current Map Data
    And each subsystem in turn keeps its ActiveVersion at 0
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the current Map Data

  Scenario: RCA.Doc.74/7.1.3-outdated: The active version has changed during the restart
    Given every subsystem runs on the current Map Data
    When every subsystem restarts
    And the DCM's active version is that of the new Map Data
    Then every subsystem sends map_data_request, naming the current Map Data
    And every subsystem keeps its ActiveVersion at 0
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    And every subsystem keeps its ActiveVersion at 0
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data

  Scenario Outline: RCA.Doc.74/7.1.3-<name>: A restart when <history>
    Given every subsystem runs on the current Map Data
    And <history>
    When every subsystem restarts
    Then every subsystem sends map_data_request, naming the current Map Data
    And every subsystem keeps its ActiveVersion at 0

    Examples:
      | name        | history                                         |
      | later       | the DCM has completed 2 further updates         |
      | after-abort | an update has been aborted after its activation |
