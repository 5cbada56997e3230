@RCA.Binding/queue
Feature: A message is answered once, and the answer outlives the session
  This is a rule of the binding, not of the paper.

  Scenario: RCA.Binding/queue: An acknowledgement can be fetched in a later session, and only once
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    When the DCM sends the new map_data to every subsystem
    And the DCM closes its session with every subsystem, and opens another
    Then every subsystem sends an acknowledgement
    And no subsystem sends a further acknowledgement

  Scenario: RCA.Binding/queue-status: No subsystem answers activation_status
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    When the activation process follows
    Then no subsystem sends a further acknowledgement
