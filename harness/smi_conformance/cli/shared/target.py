"""The device that a command works on: the user's, after a warning, or the reference device."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import click

from smi_conformance.judging.results import Identity
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import read_profile
from smi_conformance.profile.waivers import repeated
from smi_conformance.reference.process import reference_device
from smi_conformance.reference.settings import APPLICATION_URI, DeviceSettings
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError


@contextmanager
def profiles_for(
    paths: Sequence[Path],
    suites: Sequence[str],
    edition: str | None,
    fault: str | None,
    clock: str | None = None,
) -> Iterator[list[Profile]]:
    """With no path, the profile of a reference device that lives as long as the block."""
    if paths and (fault or clock):
        raise InputError("--fault and --clock set up the reference device. Leave them out, or leave out --profile.")
    with ExitStack() as stack:
        if not paths:
            settings = DeviceSettings(edition or "bl4r4", tuple(suites) or ("smi",), fault, clock or "stepped")
            settings.check()
            starting = stack.enter_context(reference_device(settings))
            # The device starts while this process loads its own libraries.
            import smi_conformance.plugin.recording  # noqa: F401

            paths = [starting()]
        profiles = [read_profile(path, suites, edition) for path in paths]
        for remark in repeated(profiles[0].waivers):
            Terminal().say(f"{paths[0]}: {remark}", "inconclusive")
        yield profiles


def ask_permission(terminal: Terminal, devices: Sequence[Identity], profile: Profile, yes: bool) -> None:
    for device in devices:
        declared = " ".join(filter(None, (device.supplier, device.name, device.software_version)))
        terminal.say(f"Device: {declared}" + (f" at {device.endpoint}" if device.endpoint else ""))
        if own := ", ".join(filter(None, (device.manufacturer, device.product, device.build, device.application_uri))):
            terminal.say(f"  It calls itself: {own}")
        if device.certificate_sha256:
            terminal.say(f"  {device.security}, certificate SHA-256 {device.certificate_sha256}")
    uris = [uri for device in devices for uri in device.application_uri.split(", ")]
    if profile.sdi_io.nodeset or all(uri.startswith(APPLICATION_URI) for uri in uris):
        return
    _warn(terminal, profile, yes)


def ask_before_restart(terminal: Terminal, profile: Profile, yes: bool) -> None:
    terminal.say(f"Device: {profile.device.name}. It does not dial now. The bench must restart it first.")
    _warn(terminal, profile, yes)


def _warn(terminal: Terminal, profile: Profile, yes: bool) -> None:
    if profile.device.suites == ["sdi-io"]:
        terminal.say("The suite switches this device's inputs and outputs through the bench.", "fail")
    else:
        terminal.say("The suite overwrites this device's data and firmware, and reboots it.", "fail")
    asking = not yes and sys.stdin is not None and sys.stdin.isatty()
    if asking and not click.confirm("Is it out of service, and may the suite go on?"):
        raise InputError("Nothing was run, and the device is unchanged.")
