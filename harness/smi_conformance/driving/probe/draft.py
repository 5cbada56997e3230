"""Findings as a commented profile. It is pure ASCII, so that no shell's redirection can change it."""

import textwrap
from collections import Counter
from collections.abc import Sequence

from smi_conformance.driving.probe.findings import Findings, Group
from smi_conformance.driving.probe.locate import listed
from smi_conformance.profile.connection import Connection
from smi_conformance.spec.timers import TIMERS
from smi_conformance.text import printable, toml_string

_WHY = {"near": "a near name", "meaning": "words of like meaning", "left": "the only one left that fits"}


def _ascii(text: str) -> str:
    return printable(text).encode("ascii", "backslashreplace").decode()


def _usable(name: str) -> bool:
    """Whether the profile's reader would give the name back as it is."""
    return 0 < len(name) <= 512 and name == name.strip(" ") and all(char >= " " for char in name)


class _Draft:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.marks: Counter[str] = Counter()

    def comment(self, text: str) -> None:
        self.lines += textwrap.wrap(_ascii(text), 110, initial_indent="# ", subsequent_indent="#   ")

    def table(self, header: str) -> None:
        self.lines += ["", header]

    def key(self, key: str, value: str, mark: str = "", why: str = "", active: bool = True) -> None:
        """`value` is TOML."""
        self.marks[mark] += 1
        line = f"{'' if active else '# '}{key} = {value}"
        self.lines.append(f"{line:<44}  # {mark}: {_ascii(why)}" if mark else line)

    def todo(self, key: str, example: str, why: str) -> None:
        self.key(key, example, "TODO", why, active=False)

    def name(self, key: str, name: str, mark: str = "", why: str = "", active: bool = True) -> None:
        if _usable(name):
            self.key(key, toml_string(name), mark, why, active)
        else:
            self.todo(key, '""', f'a profile cannot hold the name "{name[:80]}"; rename it on the device')

    def path(self, key: str, path: Sequence[str], mark: str = "", why: str = "", active: bool = True) -> None:
        if any("/" in name or not name for name in path):
            self.todo(key, '""', f'a name in {listed(list(path))} is empty or holds a "/"; rename it on the device')
        else:
            self.name(key, "/".join(path) or "Objects", mark, why, active)


def write_draft(connection: Connection, identity: dict[str, str], findings: Findings) -> tuple[str, str]:
    """The draft, and one line on what is left to do."""
    draft = _Draft()
    draft.comment("Drafted by `smi-conformance probe`. Check each line marked GUESS, and fill in each marked TODO.")
    draft.comment('A line that starts with "#" is not in force. Paths are relative to this file.')
    for note in findings.notes:
        draft.comment(f"Note: {note}")
    draft.key("format", "1")
    _device(draft, identity, findings)
    _connection(draft, connection, findings)
    draft.table("[timers]")
    for timer in TIMERS.values():
        draft.todo(timer.key, str(timer.default), f"{timer.name} in seconds, if it is not this default")
    draft.table("[clock]")
    draft.key("kind", '"real"', "GUESS", 'a test build whose timers run faster is "scaled", with scale = 10 or so')
    _binding(draft, findings)
    _items(draft, findings)
    draft.table("[bench]")
    draft.key("kind", '"none"', "TODO", '"command", "manual" or "python"; without a bench much is not tested')
    draft.todo("command", '["./bench.sh"]', "for a command bench")
    draft.todo("actions", '["restore", "reset", "state"]', "all that the bench can do")
    summary = (
        f"Found SMI at {'/'.join(findings.root.path) or 'Objects'}. Items: {len(findings.items)}. "
        f"The draft has {draft.marks['GUESS']} lines marked GUESS and {draft.marks['TODO']} marked TODO."
    )
    return "\n".join(draft.lines) + "\n", printable(summary)


def _device(draft: _Draft, identity: dict[str, str], findings: Findings) -> None:
    draft.table("[device]")
    for key, own in (("name", "product"), ("supplier", "manufacturer"), ("software_version", "build")):
        draft.key(key, toml_string(identity[own]), "GUESS", "from the server's BuildInfo")
    methods = "have" if findings.edition == "bl4r3" else "lack"
    why = f"the items seem to {methods} PreloadStarted and PreloadFinished"
    draft.key("edition", toml_string(findings.edition), "GUESS", why)
    draft.key("suites", '["smi"]')
    packages, method = ('["basic", "preloading"]', "have") if findings.preloading else ('["basic"]', "lack")
    draft.key("packages", packages, "GUESS", f"the root seems to {method} StartAsyncPreload")


def _connection(draft: _Draft, connection: Connection, findings: Findings) -> None:
    draft.table("[connection]")
    for key, value in connection.model_dump(exclude_defaults=True).items():
        draft.key(key, f"[{', '.join(map(toml_string, value))}]" if isinstance(value, list) else toml_string(value))
    draft.todo("listen", '"HOST:4841"', "the address of this machine that the device dials")
    for name, size in findings.limits.items():
        draft.comment(f"{name} is {size} bytes. The suite keeps below it.")


def _binding(draft: _Draft, findings: Findings) -> None:
    draft.table("[binding]")
    if others := ["/".join(place.path) for place in findings.other_roots]:
        draft.path("root", findings.root.path, "GUESS", f"these look like SMI too: {listed(others, 5)}")
    elif any(each.basis != "same" for each in findings.groups[0].found.values()):
        draft.path("root", findings.root.path, "GUESS", "the only object with the shape of SMI")
    else:
        draft.path("root", findings.root.path)
    confirmed = [path for path, sure in findings.operation_status if sure]
    if len(confirmed) == 1:
        draft.path("operation_status", confirmed[0], "GUESS", "it has the literals of SDI's field element")
    else:
        why = "one of several" if confirmed else "it publishes no literals"
        for path in (confirmed or [path for path, _ in findings.operation_status])[:5]:
            alone = len(findings.operation_status) == 1
            draft.path("operation_status", path, "GUESS", f"{why}; it must be the field element's", alone)
    draft.table("[binding.names]")
    for group in findings.groups:
        _names(draft, group)


def _names(draft: _Draft, group: Group) -> None:
    differing = [name for name in group.wanted if name not in group.found or group.found[name].basis != "same"]
    draft.comment(f"{group.title}{':' if differing else ': the default names.'}")
    for default in differing:
        found = group.found.get(default)
        if found is None:
            choice = f"one of {listed(group.unused)}" if group.unused else "nothing on the device fits"
            draft.todo(default, '""', choice)
        elif group.commands and found.basis != "near":
            # Calling the wrong method can harm a device, so only a person puts such a guess in force.
            why = f'{_WHY[found.basis]}; remove the first "#" if it is right'
            draft.name(default, found.name, "GUESS", why, active=False)
        else:
            draft.name(default, found.name, "GUESS", _WHY[found.basis])


def _items(draft: _Draft, findings: Findings) -> None:
    for name, version in findings.items.items():
        if not _usable(name):
            draft.lines.append("")
            draft.comment(f'Note: a profile cannot hold the name of the item "{name[:80]}". Rename it on the device.')
            continue
        draft.table("[[items]]")
        draft.name("name", name)
        now = f' It runs "{version[:80]}" now.' if version else ""
        draft.todo("good", '[{ file = "", version = "" }]', f"one or two valid updates.{now}")
        draft.todo("damaged", '""', "a file that fails the integrity check")
        draft.todo("forged", '""', "an intact file from an untrusted signer")
        draft.key("reboots", "false", "GUESS", "true if activating it needs a reboot")
    if not findings.items:
        draft.table("# [[items]]")
        draft.todo("name", '""', "the browse name of an item under the root")
