@RCA.Doc.74/3.2.1
Feature: 3.2.1 An activation that fails is rolled back
  Only a completed activation is committed. Section 6 leaves the rest of the failure cases open, so the rest is remarks.

  Scenario: RCA.Doc.74/3.2.1-abort: Every subsystem rolls back when the DCM aborts an activation
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  @each-subsystem
  Scenario: RCA.Doc.74/3.2.1-unable-to-preload: A subsystem that is unable to preload claims no success, and none activates
    Given every subsystem runs on the current Map Data
    And the bench makes the subsystem unable to preload
    When the DCM sends the new map_data to every subsystem
    Then the subsystem answers negatively or not at all, and its version does not change
    And every other subsystem sends an acknowledgement
    When the DCM sends activation_status "Aborted" to every subsystem
    Then no subsystem has activated the new Map Data
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  Scenario: RCA.Doc.74/3.2.1-unable-to-prepare: An APS that is unable to prepare claims no success, and none activates
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the bench makes the APS unable to prepare
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS answers negatively or not at all, and its version does not change
    When the DCM sends activation_status "Aborted" to every subsystem
    Then no subsystem has activated the new Map Data
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  @each-subsystem
  Scenario: RCA.Doc.74/3.2.1-unable-to-activate: Every subsystem rolls back after one was unable to activate
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And the bench makes the subsystem unable to activate
    When the DCM sends activation_command to every subsystem
    Then the subsystem answers negatively or not at all, and its version does not change
    And every other subsystem sends an acknowledgement
    And the APS does not show the Restriction Operable while the new Map Data is active but not committed
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  @each-subsystem
  Scenario: RCA.Doc.74/3.2.1-silent: Every subsystem rolls back after one has fallen silent before the activation
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    When the subsystem falls silent
    And the DCM sends activation_command to every subsystem
    Then every other subsystem sends an acknowledgement
    And the subsystem does not answer
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every other subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    When the subsystem can be reached again
    And the DCM sends activation_status "Aborted" to every subsystem
    Then the subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  Scenario: RCA.Doc.74/3.2.1-connection-lost: No subsystem commits when it loses the DCM before activation_status
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    When the DCM closes its session with every subsystem, and opens another
    Then no subsystem has committed the new Map Data
    And the APS does not show the Restriction Operable while the new Map Data is active but not committed
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

  Scenario: RCA.Doc.74/3.2.1-restart: A restart between the activation and its status commits nothing
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    And every subsystem restarts
    And every subsystem has requested Map Data
    When the DCM sends activation_status "Aborted" to every subsystem
    Then no subsystem has committed the new Map Data
    # [RCA.Doc.74/7.1.3]
    And every subsystem keeps its ActiveVersion at 0

  Scenario: RCA.Doc.74/3.2.1-restart-preloaded: A restart between the preload and the activation commits nothing
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And every subsystem restarts
    And every subsystem has requested Map Data
    Then no subsystem has committed the new Map Data

  Scenario Outline: RCA.Doc.74/3.2.1-abort-<name>: Every subsystem rolls back on an abort when <history>
    Given every subsystem runs on the current Map Data
    And <history>
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every subsystem returns its ActiveVersion to that of the current Map Data, or to 0
    And the CommittedVersion of every subsystem has stayed that of the current Map Data

    Examples:
      | name        | history                                         |
      | later       | the DCM has completed 2 further updates         |
      | after-abort | an update has been aborted after its activation |
