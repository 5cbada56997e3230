@Eu.Gen-SMI.111 @bl4r3 @generated
Feature: Every pair of state, life cycle, kind of update, item, input and ending
  These scenarios are generated from the transition table. A comment names the requirement that the step
  below it is charged to.

  @Eu.Gen-SMI.126 @basic
  Scenario: SMI-G.maintain.ignored.tour: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after MDMSafeMaintenance, the device ignores the commands that have no transition, and then every input has its effect after every other
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When half of Con_tmax_SMI_Connection passes, and it runs on
    And the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    Given the MDM closes its session
    # [Eu.Gen-SMI.109]
    When the MDM stays silent
    # [Eu.Gen-SMI.109]
    Then the device stays "WAITING_FOR_DATA_UPDATE" until Con_tmax_SMI_Connection is about to expire
    # [Eu.Gen-SMI.109]
    And the device becomes "WAITING_FOR_PDI_OR_MAINTENANCE" when Con_tmax_SMI_Connection expires
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And half of Con_tmax_DataTransmission passes, and it runs on
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.95]
    When the MDM stays silent
    # [Eu.Gen-SMI.95]
    Then the item stays "Preloading" until Con_tmax_DataTransmission is about to expire
    # [Eu.Gen-SMI.95]
    And the item becomes "PreloadingAborted" when Con_tmax_DataTransmission expires
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When half of Con_tmax_DataInstallation passes, and it runs on
    And the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.85]
    When the MDM stays silent
    # [Eu.Gen-SMI.85]
    Then the item stays "Activating" until Con_tmax_DataInstallation is about to expire
    # [Eu.Gen-SMI.85]
    And the item becomes "ActivationAborted" when Con_tmax_DataInstallation expires
    # [Eu.Gen-SMI.85]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    # [Eu.Gen-SMI.68]
    And the device has a safety fault
    # [Eu.Gen-SMI.68]
    Then UpdateInitState becomes "false"
    # [Eu.Gen-SMI.68]
    And the device's state, where it can be asked, is FALLBACK_MODE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.160]
    When the MDM sends MDMRequestReset
    # [Eu.Gen-SMI.160]
    Then the device is BOOTING
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then OperationState is "NotMaintenance"
    # [Eu.Gen-SMI.116]
    And UpdateInitState is "false"
    Given the device is in maintenance and the MDM is connected
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.183]
    And the item still runs the noted data

  @Eu.Gen-SMI.126 @preloading
  Scenario: SMI-G.maintain.ignored.asynchronous-tour: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after MDMSafeMaintenance, the device ignores the commands that have no transition, and then every input has its effect after an asynchronous preload, and the reverse
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When half of Con_tmax_SMI_Connection passes, and it runs on
    And the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    Given the MDM closes its session
    # [Eu.Gen-SMI.109]
    When the MDM stays silent
    # [Eu.Gen-SMI.109]
    Then the device stays "WAITING_FOR_DATA_UPDATE" until Con_tmax_SMI_Connection is about to expire
    # [Eu.Gen-SMI.109]
    And the device becomes "WAITING_FOR_PDI_OR_MAINTENANCE" when Con_tmax_SMI_Connection expires
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMRequestReset, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.80 @basic
  Scenario: SMI-G.maintain.stall.operated: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after MDMSafeMaintenance, the device takes an activation that stalls, and then the device goes into operation and back
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @basic
  Scenario: SMI-G.close.operate.rejected: In NO_SMI_CONNECTION and WAITING_FOR_PDI_OR_MAINTENANCE, after a closed session, the device takes a connected interlocking, and then damaged data is not installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    When the MDM tries to activate the item, and waits for the outcome
    # [Eu.Gen-SMI.183]
    Then the item does not run the rejected data

  @Eu.Gen-SMI.126 @basic
  Scenario: SMI-G.close_register.maintain.operated: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI_OR_MAINTENANCE, after RegistrationsReady, the device takes MDMSafeMaintenance, and then the device goes into operation and back
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @basic
  Scenario: SMI-G.close_operate.ignored.rebooted: In NO_SMI_CONNECTION and OPERATIONAL, after a connected interlocking, the device ignores the commands that have no transition, and then good data is installed with a reboot
    Given the item is one that needs a reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    When the MDM tries in turn: preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.87]
    And the activation has completed
    # [Eu.Gen-SMI.87]
    And the item runs the new data

  @basic @only-later
  Scenario: SMI-G.operate_close.disconnect.installed: In NO_SMI_CONNECTION and OPERATIONAL, after a closed session, the device takes a disconnected interlocking, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the interlocking has disconnected
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.115 @basic
  Scenario: SMI-G.operate_close.release.operated: In NO_SMI_CONNECTION and OPERATIONAL, after a closed session, the device takes a release, and then the device goes into operation and back
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is OPERATIONAL
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.98 @basic
  Scenario: SMI-G.maintain_start_accept.ignored.other-reboot: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE with data ready, after good data, the device ignores the commands that have no transition, and then the reboot for another item installs nothing
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable changes, and the device does not reboot
    Given another item, which needs a reboot, has been installed
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.80 @basic
  Scenario: SMI-G.maintain_start_accept.stall.rejected: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE with data ready, after good data, the device takes an activation that stalls, and then damaged data is not installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    When the MDM tries to activate the item, and waits for the outcome
    # [Eu.Gen-SMI.183]
    Then the item does not run the rejected data

  @Eu.Gen-SMI.80 @basic
  Scenario: SMI-G.maintain_start_reject.start.operated: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after damaged data, the device takes the start of a preload, and then the device goes into operation and back
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.183]
    And the item still runs the noted data

  @Eu.Gen-SMI.120 @basic
  Scenario: SMI-G.close_operate_register.ignored.expired: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL, after RegistrationsReady, the device ignores the commands that have no transition, and then the running timer expires on time
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.125 @basic @only-later
  Scenario: SMI-G.close_operate_register.close.toured: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL, after RegistrationsReady, the device takes a closed session, and then every command still has its effect
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @basic
  Scenario: SMI-G.close_operate_register.disconnect.toured: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL, after RegistrationsReady, the device takes a disconnected interlocking, and then every command still has its effect
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    Given the interlocking has disconnected
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMRequestReset, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @basic
  Scenario: SMI-G.close_operate_disconnect.begin-pdi.operated: In NO_SMI_CONNECTION and WAITING_FOR_PDI_OR_MAINTENANCE, after a disconnected interlocking, the device takes a connecting interlocking, and then the device goes into operation and back
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    And the device is in WAITING_FOR_PDI
    And the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.99 @preloading @only-later
  Scenario: SMI-G.async_start.abort.installed: In PRELOADING and WAITING_FOR_PDI_OR_MAINTENANCE, after the start of a preload, the device takes AbortUpdateProcess, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.89 @basic
  Scenario: SMI-G.maintain_stall_abort.ignored.expired: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after AbortUpdateProcess, the device ignores the commands that have no transition, and then the running timer expires on time
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMRequestReset, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @basic
  Scenario: SMI-G.maintain_start_accept_finish_operate.disconnect.operated: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL with data ready, after a connected interlocking, the device takes a disconnected interlocking, and then the device goes into operation and back
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    And the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.125 @basic
  Scenario: SMI-G.maintain_start_accept_finish_begin-pdi.close.installed: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI with data ready, after a connecting interlocking, the device takes a closed session, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is in WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.80 @basic
  Scenario: SMI-G.close_operate_release_register.start.rejected: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after RegistrationsReady, the device takes the start of a preload, and then damaged data is not installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    When the MDM tries to activate the item, and waits for the outcome
    # [Eu.Gen-SMI.183]
    Then the item does not run the rejected data

  @preloading
  Scenario: SMI-G.async_start_operate.disconnect.installed: In PRELOADING and OPERATIONAL, after a connected interlocking, the device takes a disconnected interlocking, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.99 @preloading @only-later
  Scenario: SMI-G.async_start_begin-pdi.abort.installed: In PRELOADING and WAITING_FOR_PDI, after a connecting interlocking, the device takes AbortUpdateProcess, and then good data is installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is in WAITING_FOR_PDI
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.80 @basic @only-later
  Scenario: SMI-G.operate_release_start_accept.start.operated: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE with data ready, after good data, the device takes the start of a preload, and then the device goes into operation and back
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.183]
    And the item still runs the noted data

  @basic @only-later
  Scenario: SMI-G.maintain_start_accept_finish_close_operate.disconnect.installed: In NO_SMI_CONNECTION and OPERATIONAL with data ready, after a connected interlocking, the device takes a disconnected interlocking, and then good data is installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.120 @basic
  Scenario: SMI-G.maintain_start_accept_finish_close_fault.register.installed: In NO_SMI_CONNECTION and FALLBACK_MODE with data ready, after a safety fault, the device takes RegistrationsReady, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is in FALLBACK_MODE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.160]
    When the MDM sends MDMRequestReset
    # [Eu.Gen-SMI.160]
    Then the device is BOOTING
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then OperationState is "NotMaintenance"
    # [Eu.Gen-SMI.116]
    And UpdateInitState is "false"
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.124 @preloading @only-later
  Scenario: SMI-G.operate_async_finish.async.rejected: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL, after MaintainingFinished, the device takes StartAsyncPreload, and then damaged data is not installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    When the MDM tries to activate the item, and waits for the outcome
    # [Eu.Gen-SMI.183]
    Then the item does not run the rejected data

  @preloading
  Scenario: SMI-G.operate_async_start.disconnect.operated: In PRELOADING and OPERATIONAL, after the start of a preload, the device takes a disconnected interlocking, and then the device goes into operation and back
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is OPERATIONAL
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the interlocking has disconnected
    And the device is OPERATIONAL
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.183]
    And the item still runs the noted data

  @Eu.Gen-SMI.125 @basic
  Scenario: SMI-G.maintain_start_accept_finish_operate_disconnect.close.installed: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI_OR_MAINTENANCE with data ready, after a disconnected interlocking, the device takes a closed session, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.80 @basic
  Scenario: SMI-G.close_operate_release_register_stall.ignored.reset: In ACTIVATING and WAITING_FOR_DATA_UPDATE with data ready, after an activation that stalls, the device ignores the commands that have no transition, and then a local reset installs nothing
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable changes, and the device does not reboot
    When the device is reset
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then OperationState is "NotMaintenance"
    # [Eu.Gen-SMI.116]
    And UpdateInitState is "false"
    Given the device is in maintenance and the MDM is connected
    And the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.124 @preloading
  Scenario: SMI-G.begin-pdi_async.ignored.expired: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_PDI, after StartAsyncPreload, the device ignores the commands that have no transition, and then the running timer expires on time
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is in WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @basic @only-later
  Scenario: SMI-G.begin-pdi_close.disconnect.toured: In NO_SMI_CONNECTION and WAITING_FOR_PDI, after a closed session, the device takes a disconnected interlocking, and then every command still has its effect
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is in WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the interlocking has disconnected
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @preloading @only-later
  Scenario: SMI-G.async_start_operate_disconnect.ignored.toured: In PRELOADING and WAITING_FOR_PDI_OR_MAINTENANCE, after a disconnected interlocking, the device ignores the commands that have no transition, and then every command still has its effect
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMRequestReset, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.125 @basic
  Scenario: SMI-G.maintain_start_accept_finish_close_operate_register.close.installed: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL with data ready, after RegistrationsReady, the device takes a closed session, and then good data is installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    When the MDM tries in turn: preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.99 @basic
  Scenario: SMI-G.close_operate_release_register_start_abort.ignored.expired: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE, after AbortUpdateProcess, the device ignores the commands that have no transition, and then the running timer expires on time
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    When the MDM writes half of a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.75]
    When the MDM stays silent
    # [Eu.Gen-SMI.75]
    Then UpdateInitState stays "true" until Con_tmax_Response_MDM is about to expire
    # [Eu.Gen-SMI.75]
    And UpdateInitState becomes "false" when Con_tmax_Response_MDM expires
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.183]
    And the item still runs the noted data

  @Eu.Gen-SMI.80 @basic
  Scenario: SMI-G.close_operate_release_register_start_accept.stall.installed: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_DATA_UPDATE with data ready, after good data, the device takes an activation that stalls, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is OPERATIONAL
    And the MDM closes its session
    # [Eu.Gen-SMI.115]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.115]
    Then the device dials the MDM
    Given the MDM connects and subscribes
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.110]
    When the MDM sends RegistrationsReady
    # [Eu.Gen-SMI.110]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.110]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    Given the item is being activated and its installation stalls
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.89]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.89]
    Then the item's ActivationState becomes "ActivationAborted"
    # [Eu.Gen-SMI.89]
    And the item does not run the data whose activation was aborted
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.98 @preloading
  Scenario: SMI-G.async_start_accept_start_operate.accept.operated: In PRELOADING and OPERATIONAL with data ready, after a connected interlocking, the device takes good data, and then the device goes into operation and back
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    Given the interlocking has disconnected
    And the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.99 @preloading
  Scenario: SMI-G.async_start_accept_start_begin-pdi.abort.installed: In PRELOADING and WAITING_FOR_PDI with data ready, after a connecting interlocking, the device takes AbortUpdateProcess, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is in WAITING_FOR_PDI
    When the MDM writes half of a good payload
    And the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.99]
    When the MDM sends AbortUpdateProcess
    # [Eu.Gen-SMI.99]
    Then the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.125 @basic @only-later
  Scenario: SMI-G.close_begin-pdi_register.close.installed: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI, after RegistrationsReady, the device takes a closed session, and then good data is installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MDMRequestReset, AbortUpdateProcess, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is in WAITING_FOR_PDI
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, MaintainingFinished
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.79 @preloading
  Scenario: SMI-G.async_start_operate_accept_finish.ignored.installed: In SMI_CONNECTION_ESTABLISHED and OPERATIONAL with data ready, after MaintainingFinished, the device ignores the commands that have no transition, and then good data is installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is OPERATIONAL
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable changes, and the device does not reboot
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.98 @preloading
  Scenario: SMI-G.async_start_accept_start_operate_disconnect.reject.installed: In PRELOADING and WAITING_FOR_PDI_OR_MAINTENANCE with data ready, after a disconnected interlocking, the device takes damaged data, and then good data is installed
    Given the item is one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is OPERATIONAL
    And the interlocking has disconnected
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end for another item, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, StartAsyncPreload, AbortUpdateProcess, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    When the MDM activates the item
    # [Eu.Gen-SMI.81]
    Then the device starts to activate the item
    # [Eu.Gen-SMI.88]
    And the activation has completed
    # [Eu.Gen-SMI.88]
    And the item runs the new data
    Given the data that the item runs is noted
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.79 @preloading @only-later
  Scenario: SMI-G.begin-pdi_async_finish.ignored.operated: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI, after MaintainingFinished, the device ignores the commands that have no transition, and then the device goes into operation and back
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is in WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable changes, and the device does not reboot
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.123 @preloading
  Scenario: SMI-G.begin-pdi_async_finish.release.operated: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI, after MaintainingFinished, the device takes a release, and then the device goes into operation and back
    Given the item is the last one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    And the device is in WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload start for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.98 @preloading
  Scenario: SMI-G.async_start_begin-pdi_accept.ignored.power: In MDM_INTERACTION_FOR_ITEM_i and WAITING_FOR_PDI with data ready, after good data, the device ignores the commands that have no transition, and then a power cut installs nothing
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is in WAITING_FOR_PDI
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload in several pieces
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMRequestReset, StartAsyncPreload, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable changes, and the device does not reboot
    When the power is cut and restored
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then OperationState is "NotMaintenance"
    # [Eu.Gen-SMI.116]
    And UpdateInitState is "false"
    Given the device is in maintenance and the MDM is connected
    When the MDM tries in turn: preload end for another item, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.120 @basic @only-later
  Scenario: SMI-G.maintain_start_accept_finish_close_begin-pdi_register.ignored.operated: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI with data ready, after RegistrationsReady, the device ignores the commands that have no transition, and then the device goes into operation and back
    Given the item is the first one
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, RegistrationsReady
    Then no variable has changed so far
    # [Eu.Gen-SMI.126]
    When the MDM sends MDMSafeMaintenance
    # [Eu.Gen-SMI.126]
    Then the device takes the command for maintenance
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    And the device's state, where it can be asked, is WAITING_FOR_DATA_UPDATE
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: Activate for another item, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, second session
    Then no variable has changed so far
    # [Eu.Gen-SMI.125]
    When the MDM closes its session
    Given the MDM connects and subscribes
    # [Eu.Gen-SMI.116]
    Then UpdateInitState is "false"
    # [Eu.Gen-SMI.116]
    And OperationState is "NotMaintenance"
    Given the device is in WAITING_FOR_PDI
    When the MDM tries in turn: Activate for another item, preload start for another item, Activate, preload start, preload end, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.120]
    When the MDM tries in turn: RegistrationsReady
    # [Eu.Gen-SMI.120]
    Then no variable has changed so far
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload end, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload start
    Then no variable changes, and the device does not reboot
    Given the device is OPERATIONAL
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState becomes "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI_OR_MAINTENANCE
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.81]
    And the item still runs the noted data

  @Eu.Gen-SMI.124 @preloading
  Scenario: SMI-G.async_start_begin-pdi_accept_finish.async.rejected: In SMI_CONNECTION_ESTABLISHED and WAITING_FOR_PDI with data ready, after MaintainingFinished, the device takes StartAsyncPreload, and then damaged data is not installed
    Given the item is the last one that needs no reboot
    And the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE
    And the data that the item runs is noted
    When the MDM tries in turn: second session, preload start for another item, preload end for another item, Activate, preload start, preload end, RegistrationsReady, MaintainingFinished, MDMRequestReset, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    When the MDM tries in turn: Activate for another item, preload end for another item, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    Given the device is in WAITING_FOR_PDI
    # [Eu.Gen-SMI.208]
    When the MDM writes a good payload
    And the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, Activate
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.208]
    And the item's PreloadState becomes "NotYetPreloadable"
    # [Eu.Gen-SMI.208]
    And the item's ActivationState becomes "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, MDMSafeMaintenance
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, preload start, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, preload end
    Then no variable has changed so far
    # [Eu.Gen-SMI.124]
    When the MDM sends StartAsyncPreload
    # [Eu.Gen-SMI.124]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "ReadyForActivation"
    When the MDM tries in turn: Activate for another item, preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, AbortUpdateProcess, StartAsyncPreload
    Then no variable has changed so far
    # [Eu.Gen-SMI.80]
    When the MDM starts to preload the item
    # [Eu.Gen-SMI.96]
    Then the item's PreloadState becomes "Preloading"
    When the MDM tries in turn: second session, Activate for another item, preload start for another item, preload end for another item, Activate, RegistrationsReady, MaintainingFinished, MDMSafeMaintenance, StartAsyncPreload, MDMRequestReset
    Then no variable has changed so far
    # [Eu.Gen-SMI.98]
    When the MDM writes a damaged payload
    # [Eu.Gen-SMI.98]
    And the MDM finishes the preload
    # [Eu.Gen-SMI.98]
    Then verification is over
    # [Eu.Gen-SMI.207]
    And the item's PreloadState becomes "PreloadingAborted"
    When the MDM tries in turn: preload end for another item, Activate, preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, Activate for another item
    Then no variable has changed so far
    # [Eu.Gen-SMI.79]
    When the MDM sends MaintainingFinished
    # [Eu.Gen-SMI.79]
    Then the update ends
    # [Eu.Gen-SMI.67]
    And UpdateInitState becomes "false"
    # [Eu.Gen-SMI.67]
    And the device's state, where it can be asked, is WAITING_FOR_PDI
    # [Eu.Gen-SMI.123]
    When the interlocking releases the device for maintenance
    # [Eu.Gen-SMI.123]
    Then an update begins
    # [Eu.Gen-SMI.73]
    And UpdateInitState becomes "true"
    # [Eu.Gen-SMI.123]
    And OperationState is "Maintenance"
    # [Eu.Gen-SMI.157]
    And the item's PreloadState is initialised to "ReadyForPreload"
    # [Eu.Gen-SMI.157]
    And the item's ActivationState is initialised to "NotYetActivatable"
    When the MDM tries in turn: preload end, RegistrationsReady, MDMSafeMaintenance, MDMRequestReset, StartAsyncPreload, AbortUpdateProcess, preload end for another item
    Then no variable has changed so far
    When the MDM tries to activate the item, and waits for the outcome
    # [Eu.Gen-SMI.183]
    Then the item does not run the rejected data
