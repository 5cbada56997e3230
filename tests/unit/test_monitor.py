"""The monitor, on traces written out by hand."""

import pytest

from smi_conformance.judging.monitor.history import KEPT_IN_ORDER, History
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event

OPERATION, INIT = "OperationState", "UpdateInitState"
PRELOAD, ACTIVATION, VERSION = "A.PreloadState", "A.ActivationState", "A.CurrentVersion"


class Script:
    def __init__(self, edition="bl4r4", items="AB"):
        self.profile = Profile.model_validate(
            {"format": 1, "device": {"name": "x", "edition": edition}, "items": [{"name": n} for n in items]}
        )
        self.events, self.now = [], 0.0
        self.bench("restore").add("session", "opened")
        self.read(**{OPERATION: "NotMaintenance", INIT: "false", VERSION: "1", "A.PreloadedVersion": ""})

    def add(self, kind, name, **data):
        self.events.append(Event(len(self.events), self.now, self.now, kind, name, data=data))
        return self

    def bench(self, action, status="ok"):
        return self.add("bench", action, arguments=[]).add("done", action, status=status)

    def call(self, name):
        return self.add("call", name).add("reply", name, status="Good")

    def read(self, **values):
        return self.add("read", "Read", values=values, sent=self.now)

    def notify(self, name, *values):
        for value in values:
            self.add("notify", name, value=value)
        return self

    def wait(self, seconds):
        self.now += seconds
        return self

    def update(self):
        return self.call("RegistrationsReady").read(
            **{OPERATION: "Maintenance", INIT: "true", PRELOAD: "ReadyForPreload"}
        )

    def preload(self, version):
        name = "A.PreloadFile.Write"
        self.call("A.PreloadFile.Open").add("write", name, payload="good" if version else "forged", version=version)
        return self.add("reply", name, status="Good").call("A.PreloadFile.Close")

    def findings(self):
        return [finding.message for finding in monitor(self.profile, self.events).findings]


def loaded():
    return Script().update().preload("2").call("A.Activate").call("MaintainingFinished")


def test_late_notifications_grouped_by_variable_are_explained():
    script = (
        loaded()
        .notify(INIT, "false", "true", "false")
        .notify(ACTIVATION, "na", "NotYetActivatable", "ReadyForActivation")
    )
    script.notify(ACTIVATION, "Activating", "NotYetActivatable").notify(
        PRELOAD, "ReadyForPreload", "Preloading", "NotYetPreloadable"
    )
    assert script.findings() == []


def test_notifications_thinned_by_sampling_are_explained():
    assert loaded().notify(PRELOAD, "NotYetPreloadable").notify(ACTIVATION, "NotYetActivatable").findings() == []


def test_a_notification_may_trail_a_read_but_not_go_back():
    script = (
        loaded()
        .read(**{PRELOAD: "NotYetPreloadable"})
        .notify(PRELOAD, "ReadyForPreload", "Preloading", "NotYetPreloadable")
    )
    assert script.findings() == []
    assert "A.PreloadState became Preloading" in script.notify(PRELOAD, "Preloading").findings()[0]


def test_a_change_without_a_cause_fails():
    [message] = Script().update().read(**{PRELOAD: "Preloading"}).findings()
    assert "Eu.Gen-SMI.157 does not allow that here" in message and "ReadyForPreload" in message


@pytest.mark.parametrize(
    ("wrong", "suspect", "named"),
    [
        (lambda script: script.call("StartAsyncPreload").read(**{INIT: "false"}), 124, "124 may not be taken in"),
        (lambda script: script.call("A.PreloadFile.Open").read(**{"B.PreloadState": "Preloading"}), 96, "96 does not"),
        (lambda script: script.bench("safety-fault").read(**{INIT: "false"}).read(**{INIT: "true"}), 68, "68 does not"),
        (lambda script: script.add("silence", "Silence").read(**{PRELOAD: "Preloading"}), 80, "80, whose trigger"),
        (lambda script: script.add("silence", "Silence").read(**{INIT: "false"}), 111, "75 or Eu.Gen-SMI.79 or"),
    ],
)
def test_a_finding_names_the_transition(wrong, suspect, named):
    script = wrong(Script().update().read(**{"B.PreloadState": "ReadyForPreload"}))
    [finding] = monitor(script.profile, script.events).findings
    assert (finding.suspect, named in finding.message) == (suspect, True), finding.message


def test_a_forbidden_command_is_named_before_an_effect_that_was_not_read():
    script = Script().update().read(**{ACTIVATION: "NotYetActivatable"}).preload("2").call("MaintainingFinished")
    script.call("A.Activate").read(**{ACTIVATION: "Activating"})
    assert [finding.suspect for finding in monitor(script.profile, script.events).findings] == [81]


def test_one_items_transfer_explains_nothing_of_another():
    script = Script().update().read(**{"B.PreloadState": "ReadyForPreload"}).call("A.PreloadFile.Open")
    assert "B.PreloadState" in script.read(**{"B.PreloadState": "Preloading"}).findings()[0]


@pytest.mark.parametrize(("seconds", "explained"), [(9.6, False), (9.8, True)])
def test_a_timer_explains_a_change_only_within_the_tolerance(seconds, explained):
    assert (Script().update().wait(seconds).read(**{INIT: "false"}).findings() == []) == explained


@pytest.mark.parametrize(("edition", "explained"), [("bl4r3", False), ("bl4r4", True)])
def test_the_editions_differ(edition, explained):
    script = Script(edition).update().call("MaintainingFinished").read(**{OPERATION: "NotMaintenance"})
    assert (script.findings() == []) == explained


@pytest.mark.parametrize(("version", "explained"), [("1", True), ("2", True), ("666", False)])
def test_rejected_data_never_becomes_current(version, explained):
    script = Script().update().preload("2").preload(None).call("A.Activate").read(**{VERSION: version})
    assert (script.findings() == []) == explained


@pytest.mark.parametrize(("seconds", "explained"), [(0.2, True), (60, False)])
def test_a_version_may_follow_an_aborted_activation_but_not_for_ever(seconds, explained):
    script = Script().update().preload("2").bench("stall-installation").call("A.Activate")
    script.read(**{ACTIVATION: "Activating"}).call("AbortUpdateProcess").read(**{ACTIVATION: "ActivationAborted"})
    script.wait(seconds).read(**{VERSION: "1"}).read(**{VERSION: "erased"})
    assert (script.findings() == []) == explained


def test_nothing_is_activated_in_an_asynchronous_preload():
    script = Script().update().call("MaintainingFinished").call("StartAsyncPreload").preload("2")
    assert script.read(**{ACTIVATION: "ReadyForActivation"}).call("A.Activate").read(**{VERSION: "2"}).findings()


def test_many_open_outcomes_do_not_make_it_lose_track():
    script = Script(items="ABCDEFGH").update()
    for item in "ABCDEFGH":
        script.call(f"{item}.Activate").read(**{INIT: "true"})
    assert script.findings() == []
    # It has dropped states, one of which might have explained this.
    [finding] = monitor(script.profile, script.read(**{VERSION: "666"}).events).findings
    assert finding.verdict == "inconclusive"


def test_a_history_stays_short_however_often_it_is_joined():
    one, other = History((frozenset("a"),)), History((frozenset("b"),))
    for letter in "cdefghijklmnopqrstuvwxyz":
        one, other = (each.write(frozenset(letter), 1) for each in (one.joined(other), other.joined(one)))
        one = one.write(frozenset(letter.upper()), 1).write(other.current, 1)
    assert len(one.values) <= KEPT_IN_ORDER + 1
    assert one.observe("b", by_read=True) is not None and one.observe("!", by_read=True) is None


def test_item_states_are_free_until_initialisation_is_seen_to_be_done():
    script = Script().call("RegistrationsReady").read(**{INIT: "false", PRELOAD: "ReadyForPreload"})
    assert script.read(**{INIT: "false", PRELOAD: "na"}).findings() == []
    assert script.read(**{INIT: "true", PRELOAD: "ReadyForPreload"}).read(**{PRELOAD: "na"}).findings()


def test_item_states_are_free_after_a_stop():
    assert Script().update().bench("safety-fault").read(**{PRELOAD: "Preloading"}).findings() == []


def test_it_judges_nothing_after_the_bench_has_failed():
    assert Script().update().bench("reset", "failed").read(**{PRELOAD: "Preloading"}).findings() == []


def test_a_missing_change_fails_only_once_the_device_has_settled():
    script = Script().update().call("A.PreloadFile.Open").read(**{PRELOAD: "ReadyForPreload"})
    assert script.findings() == []
    script.add("settled", "Settled", values={"session": "open", PRELOAD: "ReadyForPreload"})
    assert "A.PreloadState should be Preloading" in script.findings()[0]
