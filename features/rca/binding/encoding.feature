@RCA.Binding/encoding
Feature: Messages are laid out, counted and summed as the binding says
  This is a rule of the binding, not of the paper. The scenario of 4.2 tries it on the acknowledgements.

  Scenario: RCA.Binding/encoding: map_data_request is well-formed, and an intact version check is accepted
    Given every subsystem runs on the current Map Data
    When every subsystem restarts
    Then every subsystem sends a well-formed map_data_request, whose length and checksum are right
    When the DCM answers each request with map_data_version_check if it names the active version, else with map_data
    # [RCA.Doc.74/message-6]
    Then every subsystem keeps its CommittedVersion on the version check, or acknowledges the map_data
