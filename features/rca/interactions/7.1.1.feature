@RCA.Doc.74/7.1.1
Feature: 7.1.1 Initial distribution of Map Data
  A subsystem that starts asks for Map Data and names what it has. The DCM sends the active version, or confirms it.

  Scenario: RCA.Doc.74/7.1.1: Subsystems without Map Data get the active version
    Given the DCM is connected to every subsystem
    And the DCM's active version is that of the new Map Data
    When every subsystem starts without Map Data
    Then every subsystem sends map_data_request, naming no Map Data
    And every subsystem keeps its ActiveVersion at 0
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    And the PreloadedVersion of every subsystem is that of the new Map Data
    And no subsystem has activated the new Map Data
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data

  Scenario: RCA.Doc.74/7.1.1-up-to-date: Subsystems that start with the active version get only the version check
    Given every subsystem runs on the current Map Data
    And every subsystem restarts
    And at least one request names the current Map Data
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the current Map Data
