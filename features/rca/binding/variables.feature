@RCA.Binding/variables
Feature: A variable changes before the message that reports it is queued
  This is a rule of the binding, not of the paper.

  Scenario: RCA.Binding/variables-preload: PreloadedVersion changes before the acknowledgement
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    Then the PreloadedVersion of every subsystem is that of the new Map Data

  Scenario: RCA.Binding/variables-restriction: Restriction changes before the acknowledgement
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    Then the APS shows the Restriction Affected or AffectedAndNew

  Scenario: RCA.Binding/variables-activation: ActiveVersion changes before the acknowledgement
    Given the DCM is connected to every subsystem
    And every subsystem has preloaded the new Map Data
    And the activation is authorised and prepared
    And every subsystem has activated the new Map Data
    Then the ActiveVersion of every subsystem is that of the new Map Data
