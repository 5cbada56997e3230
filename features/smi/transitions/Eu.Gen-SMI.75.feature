@Eu.Gen-SMI.75 @basic
Feature: Eu.Gen-SMI.75 MDM_INTERACTION_FOR_ITEM_i to Final0, by the timer
  If the MDM does nothing for Con_tmax_Response_MDM, the update ends. The suite sends nothing while it waits
  (reading R6).

  @also-later @quick
  Scenario: SMI-75-timeout: The update ends when Con_tmax_Response_MDM expires
    Given the device is in maintenance and the MDM is connected
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires

  @thorough-later @also-asynchronous
  Scenario: SMI-75-restart: Con_tmax_Response_MDM starts anew after each item
    Given the device is in maintenance and the MDM is connected
    And half of Con_tmax_Response_MDM passes
    And the item is preloaded
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires

  @thorough-later @thorough-asynchronous
  Scenario: SMI-75-next-update: Con_tmax_Response_MDM starts anew with each update
    Given the device is in maintenance and the MDM is connected
    And half of Con_tmax_Response_MDM passes
    And the next update has begun
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires

  @preloading
  Scenario: SMI-75-asynchronous: Con_tmax_Response_MDM ends an asynchronous preload
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And an asynchronous preload has begun
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires

  @thorough-later @also-asynchronous
  Scenario: SMI-75-stopped: Con_tmax_Response_MDM does not run during a transfer
    Given the device is in maintenance and the MDM is connected
    And the MDM has started to preload the item
    When Con_tmax_Response_MDM passes, and half as much again
    Then UpdateInitState is "true"

  @bl4r3 @thorough-later
  Scenario: SMI-75-released: The device is released to the interlocking when Con_tmax_Response_MDM expires
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the next update has begun
    When the MDM stays silent
    Then UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    And OperationState is "Maintenance"
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE

  @bl4r4 @thorough-later
  Scenario: SMI-75-released: The device is released to the interlocking when Con_tmax_Response_MDM expires
    Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And OperationState is "NotMaintenance"
    And the next update has begun
    When the MDM stays silent
    Then UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    And OperationState is "NotMaintenance"
    And the device is in WAITING_FOR_PDI_OR_MAINTENANCE

  @thorough-later @thorough-asynchronous
  Scenario: SMI-75-connected: The SMI connection stays established when Con_tmax_Response_MDM expires
    Given the device is in maintenance and the MDM is connected
    And the next update has begun
    When the MDM stays silent
    Then UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    And the device is in SMI_CONNECTION_ESTABLISHED

  Scenario: SMI-75-after-abort: Con_tmax_Response_MDM runs after an aborted installation
    Given the item is one that needs no reboot
    And the device is in maintenance and the MDM is connected
    And the item is being activated and its installation stalls
    And the MDM sends AbortUpdateProcess
    And the item's ActivationState becomes "ActivationAborted"
    When the MDM stays silent
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
