@RCA.Doc.74/7.1.3
Feature: 7.1.3 Restart of a subsystem
  A restart deactivates the Map Data, so that no subsystem runs on an outdated version. It then asks the DCM.

  Scenario: RCA.Doc.74/7.1.3: A restart deactivates the Map Data, and the version check brings it back
    Given every subsystem runs on the current Map Data
    When each subsystem in turn restarts
    Then each subsystem in turn sends map_data_request, naming the current Map Data
    And each subsystem in turn keeps its ActiveVersion at 0
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the current Map Data

  Scenario: RCA.Doc.74/7.1.3-outdated: A subsystem that restarts with outdated Map Data gets the active version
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

  Scenario Outline: RCA.Doc.74/7.1.3-<name>: A restart deactivates the Map Data when <history>
    Given every subsystem runs on the current Map Data
    And <history>
    When every subsystem restarts
    Then every subsystem sends map_data_request, naming the current Map Data
    And every subsystem keeps its ActiveVersion at 0

    Examples:
      | name        | history                                         |
      | later       | the DCM has completed 2 further updates         |
      | after-abort | an update has been aborted after its activation |

  Scenario: RCA.Doc.74/7.1.3-activation: The APS restricts the area also for the activation after a version check
    Given every subsystem runs on the current Map Data
    And every subsystem restarts
    And at least one request names the current Map Data
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS answers with prepare_map_data_acknowledgement "Prepared" for the same ID and version
    And the APS shows the Restriction Affected or AffectedAndNew
    When the DCM sends activation_command to every subsystem
    Then every subsystem answers with activation_acknowledgement "Activated" for the same ID and version
    And the APS has not shown the Restriction Operable since the preparation
    When the DCM sends activation_status "Completed" to every subsystem
    Then the APS shows the new CommittedVersion, and then the Restriction Operable
