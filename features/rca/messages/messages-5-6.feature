Feature: Messages 5 and 6, map_data_request and map_data_version_check
  Tables 9 and 10.

  @RCA.Doc.74/message-5
  Scenario: RCA.Doc.74/message-5: map_data_request names its sender and the Map Data that it has
    Given every subsystem runs on the current Map Data
    When every subsystem restarts
    Then every subsystem sends map_data_request, naming the current Map Data
    And every request carries the sender's own Subsystem_ID

  @RCA.Doc.74/message-6
  Scenario: RCA.Doc.74/message-6: map_data_version_check stands in for map_data
    Given every subsystem runs on the current Map Data
    And every subsystem restarts
    And at least one request names the current Map Data
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data
    When the activation process follows
    Then every subsystem gets the CommittedVersion and ActiveVersion of the current Map Data

  @RCA.Doc.74/message-6
  Scenario: RCA.Doc.74/message-6-only: map_data_version_check commits nothing and restricts nothing
    Given every subsystem runs on the current Map Data
    And every subsystem restarts
    And at least one request names the current Map Data
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    Then no subsystem has changed a version or its Restriction without a message that calls for it
