"""Each way to a wrong pass that we know of, with the measure against it and the tests that show the measure."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Hazard:
    way: str
    measure: str
    # As pytest names them, below tests/.
    tests: tuple[str, ...]
    # What the measure leaves open.
    remains: str = ""
    # None if it concerns every suite.
    suite: str | None = None


LIMITS = (
    "A pass shows that the device did what the scenarios ask, in the histories that they try. It is evidence, not a "
    "certificate, and no proof that the device has no fault.",
    "Only a run on a real clock is evidence of real timing.",
    "The tool sees the device only through OPC UA and the bench. It trusts the bench to do what it is told.",
    "The tool has met only simulated devices, and has run only on Linux.",
    "It overwrites the device's data and firmware, and switches its outputs. Use it only on a device out of service.",
    "A bundle shows who signed it and that it is consistent. It cannot show that it was recorded from the real "
    "device, or that no other run was discarded.",
)

HAZARDS = (
    Hazard(
        "A requirement has no scenario, or its check is too weak.",
        "Each live Def and Req of SMI, and each testable requirement of the other suites, has seeded faults. "
        "selfcheck counts one as caught only if a step fails the requirement that it breaks.",
        (
            "test_features.py::test_each_live_def_has_a_row_and_a_feature_named_after_it",
            "test_faults.py::test_every_live_def_and_req_has_a_mutant_that_can_be_seen",
            "test_faults.py::test_selfcheck_counts_only_a_failed_step_of_the_broken_requirement",
            "test_sdi_io.py::test_every_testable_requirement_has_a_fault",
            "test_rca.py::test_every_testable_requirement_has_a_fault",
        ),
        "A kind of fault that nobody has thought of is not seeded. The written scenarios were improved until they "
        "caught these faults, so that result does not predict the share of other faults that a run finds.",
    ),
    Hazard(
        "The device is wrong in a state, or after a way into it, that no written scenario has.",
        "Scenarios are generated from the state machine, for every way into every state and every input there. "
        "selfcheck tries them on random changes to that machine. The report counts what has passed against the model.",
        (
            "test_generated.py::test_every_way_into_every_state_is_walked_under_an_id_of_its_own",
            "test_generated.py::test_random_mutants_of_the_model_are_caught",
            "test_claim.py::test_all_generated_scenarios_together_cover_the_whole_model",
            "test_claim.py::test_nothing_is_ruled_out_without_a_pass_or_beside_a_failure",
        ),
        "Only --thorough takes them all. The standard run takes enough for pairs of factors, so it may miss a fault "
        "that needs three. The model has one item and one registered session, and it has no input where a reading "
        "leaves the effect open. The generator and the monitor share one table, and so any mistake in it.",
        suite="smi",
    ),
    Hazard(
        "A command seems to be ignored, but the device keeps it and acts on it later.",
        "After the commands that must be ignored, a generated scenario goes on to an ending, such as an installation, "
        "an expired timer or a power cut. It then checks the variables, and which data runs.",
        (
            "test_generated.py::test_random_mutants_of_the_model_are_caught",
            "test_generated.py::test_data_that_was_preloaded_asynchronously_is_followed_until_it_runs",
        ),
        "The standard run has only a few of the endings for each state. The commands are sent in a row, so a device "
        "that keeps only the last shows that for one command in each scenario. Most rows get no watch of their own: "
        "a late reaction is missed if the next input has the same effect.",
        suite="smi",
    ),
    Hazard(
        "A channel is wrong only when a change of level, a disturbance and a valence fault meet.",
        "The scenarios take every transition of a small model of each channel, and check all its attributes after "
        "each.",
        (
            "test_sdi_io_channels.py::test_the_scenarios_take_every_transition_of_every_channel_and_then_look",
            "test_sdi_io_channels.py::test_a_fault_fails_the_attribute_that_is_wrong",
        ),
        "A fault that needs many cycles, more than two channels at once or a reboot is not seen. Nor is one in a "
        "channel that the bench does not switch.",
        suite="sdi-io",
    ),
    Hazard(
        "A subsystem acts on a message too early, or changes what the message does not call for.",
        "In every scenario, each change of a variable must be called for by a message sent so far, or by a restart.",
        ("test_rca_earned.py::test_a_late_reaction_or_a_side_effect_is_found",),
        "The variables are taken at their word. The suite does not see SCI, or the Map Data that is really in use.",
        suite="rca",
    ),
    Hazard(
        "A step passes whatever the device does, or without running.",
        "A pass cites what was observed, and ends if that observation is changed. selfcheck reports each Then step "
        "that no fault fails. A step that the runner would not await is refused.",
        (
            "test_judge.py::test_an_observation_that_contradicts_its_step_is_no_pass",
            "test_sdi_io_behaviour.py::test_one_changed_observation_ends_a_pass",
            "test_rca.py::test_each_kind_of_then_stops_passing_when_one_observation_that_it_cites_is_changed",
            "test_idle_steps.py::test_selfcheck_names_a_step_that_no_fault_fails",
            "test_features.py::test_an_async_definition_is_rejected",
        ),
    ),
    Hazard(
        "The fault is only in one item, one subsystem or one mode, or comes only after a reboot or many transfers.",
        "Scenarios are repeated for each item or subsystem, in an asynchronous preload, in a later update, and in "
        "dozens of rounds.",
        (
            "test_earned.py::test_a_fault_of_one_item_mode_or_history_fails_only_there",
            "test_hidden_faults.py::test_only_the_scenario_that_goes_there_fails_its_requirement",
            "test_rca_earned.py::test_a_fault_in_one_subsystem_or_one_history_is_found",
        ),
        "Not every scenario is tried in every combination of these. A generated scenario uses the first item or the "
        "last of a kind, and --quick leaves out most items too. Wear beyond those rounds is not tried.",
    ),
    Hazard(
        "The fault needs a particular sequence of commands.",
        "Generated tours give nearly every input before and after every other, within one boot. explore searches for "
        "other sequences, and shrinks what it finds to a scenario.",
        (
            "test_hidden_faults.py::test_a_fault_that_needs_a_history_is_caught",
            "test_explore.py::test_the_command_finds_confirms_and_leaves_a_bundle",
        ),
        "A fault may need a longer sequence, or one that a tour undoes before it shows. explore is no part of a run, "
        "and no search is complete.",
        suite="smi",
    ),
    Hazard(
        "The device goes wrong only with an MDM whose habits differ from the suite's.",
        "The generated scenarios write a payload whole or in pieces. They send commands before the MDM has "
        "registered, and open and close a second session.",
        ("test_generated.py::test_the_committed_features_are_those_of_the_model",),
        "The second session sends no commands, and a device that refuses it gets only a remark. No two requests are "
        "sent at once. Other habits of a real MDM are not tried.",
        suite="smi",
    ),
    Hazard(
        "The device does something wrong that no step looks at.",
        "The monitor holds every recording against the whole transition table.",
        (
            "test_faults.py::test_the_monitor_fails_what_no_step_looks_at",
            "test_monitor.py::test_a_change_without_a_cause_fails",
        ),
        "It sees only the variables that the suite watches. It judges nothing while the device's state is unknown: "
        "after new time values, a failed bench action or an unexplained loss of the session, until the next restart. "
        "For two reactions' time in the first session after a boot, it takes any value of the root for an old one.",
        suite="smi",
    ),
    Hazard(
        "An effect lies outside the interface, or cannot be seen at all.",
        "The life-cycle state is checked through the bench. What was not seen stands as a caveat beside the verdict.",
        (
            "test_earned.py::test_a_device_that_stays_locked_out_after_silence_fails",
            "test_earned.py::test_a_bench_without_the_newer_actions_still_passes_and_is_told_what_it_misses",
            "test_sdi_io_files.py::test_types_alone_say_that_no_instance_was_seen",
            "test_formal_report.py::test_caveats_readings_and_discrepancies_stand_beside_the_verdict",
        ),
        "A pass with a caveat is still a pass. Ports and states pass only through their transitions.",
    ),
    Hazard(
        "A command seems refused, but would have done nothing anyway.",
        "A refusal is tried only where the command would have a visible effect. A call that the binding gets wrong "
        "is refused before the run.",
        (
            "test_earned.py::test_a_refusal_is_tried_with_data_that_is_ready",
            "test_rca_earned.py::test_a_refusal_counts_only_with_something_to_refuse",
            "test_binding.py::test_a_call_that_the_binding_gets_wrong_is_refused_and_is_no_problem_of_the_device",
        ),
    ),
    Hazard(
        "Rejected data runs, under the version string of good data.",
        "The bench action fingerprint says what really runs, once it has been seen to tell data apart. Without it, "
        "a pass needs versions that could have shown the fault.",
        (
            "test_earned.py::test_bad_data_cannot_hide_behind_the_version_of_good_data",
            "test_lab_trouble.py::test_a_fingerprint_that_never_changes_counts_for_nothing",
        ),
        "Without a fingerprint, the verdict rests on the device's own word, and says so.",
        suite="smi",
    ),
    Hazard(
        "The suite stops watching before a forbidden reaction comes.",
        "It watches for as long as a reaction may take. A shorter setting is void once the device is seen to need "
        "longer.",
        (
            "test_earned.py::test_a_forbidden_reaction_that_comes_late_fails",
            "test_rca_earned.py::test_a_short_quiet_does_not_shorten_the_watch",
            "test_rca_earned.py::test_settle_is_void_once_a_subsystem_was_seen_to_need_longer",
            "test_sdi_io_behaviour.py::test_a_watch_that_is_cut_short_does_not_pass",
        ),
        "A reaction that is later than deadlines.reaction, or than a running timer allows the suite to wait, may be"
        " missed.",
    ),
    Hazard(
        "A timer does what the command should have done.",
        "The suite knows which timer is running. A change counts only if it comes before that timer can expire.",
        (
            "test_faults.py::test_a_command_that_only_the_timer_carries_out_fails",
            "test_clocks.py::test_a_suite_that_is_too_slow_for_a_timer_is_inconclusive",
        ),
        suite="smi",
    ),
    Hazard(
        "A timer is wrong, and a wide tolerance or the declaration hides that.",
        "Timers are measured by the suite's own clock. A pass needs a tolerance of at most a third of the value, "
        "and under half a step for Eu.Gen-SMI.220 to 223.",
        (
            "test_clocks.py::test_a_timer_that_is_early_or_late_fails",
            "test_earned.py::test_a_wide_tolerance_buys_no_pass",
        ),
        "A timer is measured at a few of its values, and an item's own value for only some items. --quick does not "
        "test the ranges of Eu.Gen-SMI.220 to 223. A test build's clock may not be the product's.",
        suite="smi",
    ),
    Hazard(
        "Sampling, a lost notification or a bad status hides what the device did.",
        "The granted sampling and each gap are recorded. Where they could hide the answer, the verdict is "
        "inconclusive.",
        (
            "test_sampling.py::test_a_missed_state",
            "test_wire.py::test_a_gap_is_reported_with_its_cause",
            "test_wire.py::test_only_a_good_value_is_a_value",
            "test_sdi_io_behaviour.py::test_a_doubtful_notification_neither_fails_a_change_nor_passes_a_silence",
            "test_rca_earned.py::test_lost_notifications_rule_out_a_pass_for_what_never_happened",
        ),
        "A value that the device never publishes cannot be seen.",
    ),
    Hazard(
        "A precondition is not reached, or the bench does not do what it is told.",
        "Preconditions are checked on the device. One that is not reached, or a bench action that fails, makes the "
        "scenario inconclusive.",
        (
            "test_faults.py::test_a_precondition_that_is_not_reached_is_inconclusive_and_spoils_nothing",
            "test_benches.py::test_a_run_with_a_bench_that_hangs_is_inconclusive",
            "test_rca.py::test_a_bench_action_without_effect_is_not_the_subsystems_failure",
        ),
        "A bench that keeps reporting a false state, or a false fingerprint that changes, is believed.",
    ),
    Hazard(
        "The profile leaves out an item, package, channel or subsystem, or gives the damaged payload as the forged "
        "one.",
        "The declaration is held against the device and the files. What it leaves out is not-tested, by name.",
        (
            "test_earned.py::test_what_the_profile_leaves_out_is_not_tested_by_name",
            "test_sdi_io_behaviour.py::test_the_declared_channels_are_held_against_the_device",
            "test_rca_earned.py::test_a_subsystem_that_the_profile_omits_is_named",
        ),
        "The suite cannot tell that a payload is forged or damaged in the way that the supplier says, nor find what"
        " the device hides.",
    ),
    Hazard(
        "A selection is taken for a full run, or a waived failure for a pass.",
        "A requirement with a scenario left out is not-tested. The reports name each deviation, and a waiver "
        "changes no verdict.",
        (
            "test_earned.py::test_a_requirement_that_was_asked_for_and_not_tested_is_exit_3",
            "test_claim.py::test_a_report_counts_only_its_own_scenarios",
            "test_formal_report.py::test_in_print_there_is_a_title_page_and_every_page_is_numbered",
            "test_waivers.py::test_a_waived_failure_stays_a_failure_but_exits_0",
        ),
        "A selection that passes, or a failure that is waived, gives exit status 0. That includes --quick, which is "
        "known to miss some of the seeded faults.",
    ),
    Hazard(
        "The bench lacks an action, and the scenarios that need it are taken for passed.",
        "Such a scenario is not-tested. For a few actions that a bench need not have, it is not-applicable, and the "
        "pass has a caveat. Neither counts as coverage of the model.",
        (
            "test_earned.py::test_a_bench_without_the_newer_actions_still_passes_and_is_told_what_it_misses",
            "test_claim.py::test_a_smaller_bench_and_a_shorter_run_claim_less",
        ),
        "Without start-pdi or power-cycle, a device passes that is wrong only in WAITING_FOR_PDI or after a power cut.",
        suite="smi",
    ),
    Hazard(
        "A scenario is repeated until it passes.",
        "No later attempt, resumed run or merge takes a failure away. Every attempt stays in the bundle.",
        (
            "test_bench_time.py::test_a_failure_that_needs_a_history_stays_a_failure_and_says_so",
            "test_resume.py::test_a_failure_is_never_run_again",
            "test_judge.py::test_a_later_attempt_takes_no_failure_away",
            "test_merge.py::test_no_pass_hides_a_failure",
        ),
        "A whole run can be discarded. A fault that comes only now and then may not come in the run.",
    ),
    Hazard(
        "Another device answers than the one under test.",
        "On a secured channel, its certificate is checked in each session, and the report gives that certificate's "
        "hash.",
        (
            "test_security.py::test_a_device_is_trusted_by_its_ca_but_not_by_a_namesake_of_it",
            "test_security.py::test_a_new_certificate_after_an_update_is_checked_again_and_reported",
        ),
        "Without security, nothing proves which device answers.",
    ),
    Hazard(
        "The suite works only with its own reference device, whose OPC UA library it shares.",
        "It is also run against devices on node-opcua and open62541, with and without faults.",
        (
            "node/test_smi_on_node.py::test_a_fault_fails",
            "open62541/test_smi_on_open62541.py::test_the_interactions_pass_and_a_fault_fails",
        ),
        "Those devices come from this project too, so they may share a misreading of the specification.",
        suite="smi",
    ),
    Hazard(
        "The evidence is changed after the run.",
        "verify holds each file against the signed manifest, judges every step again, and makes the reports again.",
        (
            "test_verify.py::test_a_changed_or_removed_file_is_named",
            "test_verify.py::test_a_check_flipped_inside_its_trace",
            "test_verify.py::test_a_failed_scenario_passed_off_as_not_selected",
            "test_verify.py::test_a_report_that_tells_another_story",
        ),
        "Whoever holds the key can sign a consistent forgery, or a run against a simulator.",
    ),
    Hazard(
        "An earlier release passed what today's would not.",
        "judge applies today's rules to the old recording, and ignores its stored verdicts. What the recording "
        "lacks is not-tested.",
        (
            "test_judge.py::test_it_gives_the_live_verdicts_whatever_is_stored",
            "test_judge.py::test_what_cannot_be_judged_must_be_run_again",
        ),
        "verify alone says only that the old evidence is as it was made.",
    ),
)
