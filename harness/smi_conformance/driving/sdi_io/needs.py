"""Which channels a behaviour scenario is about, and what it needs from the bench and the profile."""

from smi_conformance.judging.plan import Plan
from smi_conformance.profile.model import Profile
from smi_conformance.profile.sdi_io import Channel

GROUPS = (
    *("input", "antivalent input", "equivalent input"),
    *("output", "antivalent output", "equivalent output", "flashing output"),
)
ONLY_MODEL = "Only the model was checked."
# Keeps a loop from being empty: only the device can tell whether that is not-tested or not-applicable.
NO_CHANNEL = "(none declared)"


def declared(profile: Profile, group: str) -> list[Channel]:
    trait, _, kind = group.rpartition(" ")
    return [
        channel
        for channel in profile.sdi_io.channels
        if channel.kind == kind and (trait in ("", channel.wiring) or (trait == "flashing" and channel.duty_ratio))
    ]


def switched(group: str, profile: Profile) -> list[str]:
    return [channel.name for channel in declared(profile, group) if channel.switch] or [NO_CHANNEL]


def lacking(profile: Profile, group: str, needs: str) -> str:
    """`needs` lists bench actions and keys of [sdi_io]. Returns what to add, if anything."""
    words = needs.replace(",", " ").replace(" and ", " ").split()
    keys = [word.removeprefix("sdi_io.") for word in words if word.startswith("sdi_io.")]
    actions = [word for word in words if not word.startswith("sdi_io.")]
    if profile.clock.kind == "stepped" and (
        profile.sdi_io.delay or ("valence_time" in keys and profile.sdi_io.valence_time)
    ):
        actions.append("advance")
    missing = [f'Add the bench action "{action}".' for action in actions if not profile.can(action)]
    missing += [f"Add sdi_io.{key}." for key in keys if getattr(profile.sdi_io, key) is None]
    if switched(group, profile) == [NO_CHANNEL]:
        how = ", with its duty_ratio" if group == "flashing output" else ""
        missing.append(f"Declare at least one {group} that the bench can switch in sdi_io.channels{how}.")
    return " ".join([ONLY_MODEL, *missing]) if missing else ""


def bench(plan: Plan, group: str, needs: str) -> None:
    """Without a declared channel the device may have none, and then nothing is missing."""
    if declared(plan.profile, group) and not plan.profile.sdi_io.nodeset:
        plan.missing += filter(None, [lacking(plan.profile, group, needs)])
