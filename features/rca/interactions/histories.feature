Feature: An activation is the same whatever came before it
  Section 3.2.1 tells in prose what 7.1.4 lists. The histories that need a bench count for 3.2.1, so that 7.1.4 needs none.

  Scenario Outline: RCA.Doc.74/<name>: An update completes in the right order when <history>
    Given every subsystem runs on the current Map Data
    And <history>
    When the DCM sends the new map_data to every subsystem
    Then every subsystem answers with map_data_acknowledgement "Preloaded" for the same ID and version
    And the PreloadedVersion of every subsystem is that of the new Map Data
    And no subsystem has changed a version or its Restriction without a message that calls for it
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS answers with prepare_map_data_acknowledgement "Prepared" for the same ID and version
    And the APS shows the Restriction Affected or AffectedAndNew
    And the ActiveVersion of every subsystem has not changed
    When the DCM sends activation_command to every subsystem
    Then every subsystem answers with activation_acknowledgement "Activated" for the same ID and version
    And the ActiveVersion of every subsystem is that of the new Map Data
    And the APS shows the Restriction AffectedAndNew
    And the APS has not shown the Restriction Operable since the preparation
    And the CommittedVersion of every subsystem has not changed
    When the DCM sends activation_status "Completed" to every subsystem
    Then the APS shows the new CommittedVersion, and then the Restriction Operable
    And every subsystem gets the CommittedVersion and ActiveVersion of the new Map Data
    And every subsystem keeps the CommittedVersion and ActiveVersion of the new Map Data, and the area stays Operable

    @RCA.Doc.74/7.1.4
    Examples:
      | name               | history                                             |
      | 7.1.4-later        | the DCM has completed 2 further updates             |
      | 7.1.4-after-abort  | an update has been aborted after its activation     |
      | 7.1.4-after-damage | an update has been aborted after a damaged map_data |

    @RCA.Doc.74/3.2.1
    Examples:
      | name                           | history                                               |
      | 3.2.1-after-failed-preload     | an update has been aborted after a failed preload     |
      | 3.2.1-after-failed-preparation | an update has been aborted after a failed preparation |
      | 3.2.1-after-failed-activation  | an update has been aborted after a failed activation  |
      | 3.2.1-after-restart            | every subsystem restarts                              |
      | 3.2.1-after-erasure            | every subsystem starts without Map Data               |
