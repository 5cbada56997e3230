@RCA.Doc.74/3.2.1
Feature: 3.2.1 An activation that fails is rolled back
  Only a completed activation is committed. Section 6 leaves the rest of the failure cases open, so the rest is remarks.

  Scenario: RCA.Doc.74/3.2.1-abort: The DCM aborts after every subsystem has activated
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every subsystem rolls back
    And no subsystem has committed the new Map Data
    And no subsystem has committed a version that another has not
    And a remark says whether the APS has released the area

  Scenario: RCA.Doc.74/3.2.1-unable-to-preload: One subsystem is unable to preload
    Given for each subsystem
      Given every subsystem runs on the current Map Data
      And the bench makes the subsystem unable to preload
      When the DCM sends the new map_data to every subsystem
      Then the subsystem does not claim success
      And every other subsystem answers
      When the DCM sends activation_status "Aborted" to every subsystem
      Then no subsystem has activated the new Map Data
      And no subsystem has committed the new Map Data
      And no subsystem has committed a version that another has not
    And end of loop

  Scenario: RCA.Doc.74/3.2.1-unable-to-prepare: The APS is unable to prepare
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the bench makes the APS unable to prepare
    When the IM authorises the activation
    And the DCM sends prepare_map_data_command to the APS
    Then the APS does not claim success
    When the DCM sends activation_status "Aborted" to every subsystem
    Then no subsystem has activated the new Map Data
    And no subsystem has committed the new Map Data
    And no subsystem has committed a version that another has not
    And a remark says whether the APS has released the area

  Scenario: RCA.Doc.74/3.2.1-unable-to-activate: One subsystem is unable to activate
    Given for each subsystem
      Given every subsystem runs on the current Map Data
      And every subsystem has preloaded the new Map Data
      And the activation is authorised and prepared
      And the bench makes the subsystem unable to activate
      When the DCM sends activation_command to every subsystem
      Then the subsystem does not claim success
      And every other subsystem answers
      When the DCM sends activation_status "Aborted" to every subsystem
      Then every subsystem rolls back
      And no subsystem has committed the new Map Data
      And no subsystem has committed a version that another has not
      And a remark says whether the APS has released the area
    And end of loop

  Scenario: RCA.Doc.74/3.2.1-silent: One subsystem falls silent before the activation
    Given for each subsystem
      Given every subsystem runs on the current Map Data
      And every subsystem has preloaded the new Map Data
      And the activation is authorised and prepared
      When the subsystem falls silent
      And the DCM sends activation_command to every subsystem
      Then every other subsystem answers
      And the subsystem does not answer
      When the DCM sends activation_status "Aborted" to every subsystem
      Then every other subsystem rolls back
      When the subsystem can be reached again
      And the DCM sends activation_status "Aborted" to every subsystem
      Then the subsystem rolls back
      And no subsystem has committed the new Map Data
      And no subsystem has committed a version that another has not
      And a remark says whether the APS has released the area
    And end of loop

  Scenario: RCA.Doc.74/3.2.1-connection-lost: The DCM is gone for a moment between the activation and its status
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    When the DCM closes its session with every subsystem, and opens another
    Then no subsystem has committed the new Map Data
    When the DCM sends activation_status "Aborted" to every subsystem
    Then every subsystem rolls back
    And no subsystem has committed a version that another has not

  Scenario: RCA.Doc.74/3.2.1-restart: The subsystems restart between the activation and its status
    Given every subsystem runs on the current Map Data
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    And every subsystem restarts
    And every subsystem has requested Map Data
    When the DCM sends activation_status "Aborted" to every subsystem
    Then no subsystem has committed the new Map Data
