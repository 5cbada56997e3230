"""What a scenario's recording tells the next one."""

from smi_conformance.judging.smi.observed import Observed
from smi_conformance.judging.smi.state_at_start import LearnedTiming, StateAtStart
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import Dial


def state_at_start_of(known: Observed) -> StateAtStart:
    running, life, now = known.running, known.life, known.now.d
    versions = {name: data.last_version for name, data in known.data.items() if data.last_version is not None}
    return StateAtStart(
        fallback=life.fallback,
        pdi="" if life.fallback else life.pdi,
        dialling=(now - running.earliest, now - running.latest) if running and known.dialling else None,
        fresh=life.fresh and known.dialling,
        updates=life.updates,
        by_activation=life.by_activation,
        versions=versions,
        fingerprints={name: data.told for name, data in known.data.items() if data.told},
        ready=tuple(name for name, data in known.data.items() if data.ready),
        start_time=life.start_time.text,
        seen_for=round(life.start_time.seen_for, 3),
    )


def timing_of(known: Observed) -> LearnedTiming:
    timers = known.stopwatch.settings.values
    return LearnedTiming(
        timers=None if timers == known.profile.timer_settings().values else dict(timers),
        confirmed=known.confirmed,
        needed=known.needed,
        boot_seconds=round(known.life.boot_seconds, 3),
        has_dialled=known.timing.has_dialled or first_of(Dial, known.events) is not None,
        uses_mdm=known.life.uses_mdm,
        fingerprints=known.fingerprints,
    )
