"""Reading a profile, and saying everything that is wrong with it at once."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from smi_conformance.profile import rca
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError, decode, not_utf8, read_bytes, suggestion, undecodable

MAX_BYTES = 1024 * 1024
MAX_LINE = 10_000
MAX_DEPTH = 10
MAX_REPORTED = 40

# An unclosed string matches too, which keeps the search linear.
_STRING_OR_COMMENT = re.compile(
    r"""#.*|"{3}(?:\\[\s\S]|[^\\])*?(?:"{3,5}|\\?\Z)|'{3}[\s\S]*?(?:'{3,5}|\Z)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?"""
)

_REMEDIES = {
    "string_type": "must be text. Put it in quotes.",
    "list_type": "must be a list. Put it in [ ].",
    "model_type": "must be a table.",
    "dict_type": "must be a table.",
    "float_type": "must be a number.",
    "float_parsing": "must be a number, without a unit and with a decimal point.",
    "bool_parsing": "must be true or false.",
    "bool_type": "must be true or false.",
    "missing": "is missing. Add it.",
}


def read_profile(path: Path, suites: Sequence[str] = (), edition: str | None = None) -> Profile:
    """`suites` and `edition` replace what the file declares."""
    raw = read_tables(path)
    if isinstance(device := raw.get("device"), dict):
        device |= ({"suites": list(suites)} if suites else {}) | ({"edition": edition} if edition else {})
    return check_profile(raw, path.absolute().parent, str(path))


def check_profile(raw: dict[str, Any], folder: Path, source: str) -> Profile:
    if type(raw.get("format")) is int and raw["format"] > 1:
        raise InputError(f"{source}: format {raw['format']} is newer than this release. Upgrade smi-conformance.")
    problems: list[str] = []
    try:
        profile = Profile.model_validate(raw, context={"folder": folder})
        problems += rca.problems(profile.subsystems) if "rca" in profile.device.suites and profile.subsystems else ()
        problems += profile.binding.strangers([item.name for item in profile.items])
    except ValidationError as error:
        problems = [_describe(details) for details in error.errors()[:MAX_REPORTED]]
    problems += _across_tables(raw)
    if problems:
        lines = problems[0] if len(problems) == 1 else "".join(f"\n  {problem}" for problem in problems)
        raise InputError(f"{source}: {lines}")
    return profile


def connection_only(keys: dict[str, Any], folder: Path) -> Profile:
    """Enough of a profile to open a session."""
    try:
        raw = {"format": 1, "device": {"name": ""}, "connection": keys}
        return Profile.model_validate(raw, context={"folder": folder})
    except ValidationError as error:
        problems = (_describe(details).removeprefix("connection: ") for details in error.errors())
        raise InputError("\n".join(problems).replace("Paths are relative to the profile", "Check the path")) from None


def _text(path: Path) -> str:
    """A code page can only be guessed, so its bytes are allowed just where they cannot matter: in comments."""
    try:
        text = decode(read_bytes(path, MAX_BYTES), "surrogateescape").rstrip("\x1a\x00")
    except UnicodeDecodeError as error:
        raise undecodable(path, error) from None
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE:
            raise InputError(f"{path}: line {number}: longer than {MAX_LINE} characters. Break it up.")
    bare = _STRING_OR_COMMENT.sub(lambda found: "" if found[0].startswith("#") else found[0], text)
    if stray := re.search("[\udc80-\udcff]", bare):
        raise not_utf8(path, bare.count("\n", 0, stray.start()) + 1, ord(stray[0]) & 0xFF)
    return text


def read_tables(path: Path) -> dict[str, Any]:
    text = _text(path)
    lines = text.split("\n")
    too_deep = InputError(f"{path}: nested more than {MAX_DEPTH} levels deep. Is it a profile?")
    try:
        raw = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = lines[int(place[1]) - 1] if place else lines[-1]
        raise InputError(f"{path}: not valid TOML: {error}. {_syntax_remedy(line)}") from None
    if not raw:
        raise InputError(f"{path}: it is empty. `smi-conformance probe` drafts a profile.")
    level: list[Any] = [raw]
    for _ in range(MAX_DEPTH):
        nested = (value.values() if isinstance(value, dict) else value for value in level)
        level = [child for children in nested for child in children if isinstance(child, dict | list)]
    if level:
        raise too_deep
    return raw


def _syntax_remedy(line: str) -> str:
    if line.startswith("```"):
        return "Remove the lines with ```, which were copied along with the profile."
    if "\\" in line:
        return "A backslash between double quotes starts an escape: in every path, use / or single quotes."
    if re.search("[\u2018\u2019\u201c\u201d\u201e]", line):
        return 'The line has typographic quotes: use plain ones (").'
    if re.search("[\u00a0\u200b\ufeff]", line):
        return "The line has a no-break or invisible space: retype it."
    if re.search(r"=\s*(true|false)\b", line, re.IGNORECASE):
        return "Write true and false in lower case."
    if re.search(r"=\s*\d+,\d", line):
        return "Write numbers with a decimal point."
    return "Text needs quotes, and a key may appear only once."


def _describe(error: ErrorDetails) -> str:
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in error["loc"])
    if error["type"] == "extra_forbidden":
        key = str(error["loc"][-1])
        secret = "Secrets come from the environment. " if "password" in key.lower() else ""
        text = f"unknown key. {secret}{suggestion(key, _keys(error['loc'][:-1]))}"
    elif error["loc"] == ("format",):
        text = "the first line must be format = 1, without quotes."
    elif error["loc"] == ("connection", "security") and error["type"] == "missing":
        text = 'is missing. Write "None", or a policy such as "Basic256Sha256/SignAndEncrypt".'
    else:
        text = _REMEDIES.get(error["type"], error["msg"].removeprefix("Value error, "))
    return f"{place.lstrip('.')}: {text}"


def _keys(place: Sequence[int | str]) -> list[str]:
    model: Any = Profile
    for part in place:
        if isinstance(part, str):
            candidates = [model.model_fields[part].annotation]
            while not (isinstance(model := candidates.pop(), type) and issubclass(model, BaseModel)):
                candidates += get_args(model)
    return list(model.model_fields)


def _across_tables(raw: dict[str, Any]) -> Iterator[str]:
    """These look at the raw tables, so that they are reported along with mistakes inside a table."""

    def table(name: str) -> dict[str, Any]:
        return value if isinstance(value := raw.get(name), dict) else {}

    def words(value: Any) -> list[str]:
        values = value if isinstance(value, list) else [value]
        return [re.sub(r"[-_\s]", "", str(word)).lower() for word in values]

    def rows(name: str) -> list[dict[str, Any]]:
        value = raw.get(name)
        return [row for row in value if isinstance(row, dict)] if isinstance(value, list) else []

    device = table("device")
    suites = words(device.get("suites", "smi")) if device else []
    if "connection" not in raw and ("smi" in suites or ("sdiio" in suites and not table("sdi_io").get("nodeset"))):
        yield "connection: is missing. Add the table, with endpoint and security."
    if "smi" in suites and "edition" not in device:
        yield 'device.edition: is missing. Write "bl4r3" or "bl4r4".'
    if "smi" in suites and not raw.get("items"):
        yield "items: the SMI suite needs at least one. Add an [[items]] table."
    if "rca" in suites and not raw.get("subsystems"):
        yield "subsystems: the RCA suite needs them. Add [[subsystems]] tables."
    for key in ("items", "subsystems"):
        first: dict[str, str] = {}
        for name in (str(row["name"]).strip(" ") for row in rows(key) if "name" in row):
            # Nodes are found in any letter case, and a bench may find subsystems so.
            if (folded := name.casefold()) in first:
                also = f', once as "{name}"' if name != first[folded] else ""
                yield f'{key}: "{first[folded]}" appears twice{also}. Remove one.'
            first.setdefault(folded, name)
    if words(device.get("edition")) == ["bl4r3"]:
        for number, item in enumerate(rows("items"), 1):
            if item.get("timers"):
                yield f"items[{number}].timers: bl4r3 has one value for all items. Move it to [timers]."
    parts = table("bench").get("parts")
    benches = [part for part in parts if isinstance(part, dict)] if isinstance(parts, list) else [table("bench")]
    advances = any("advance" in words(each.get("actions")) and words(each.get("kind")) != ["none"] for each in benches)
    if words(table("clock").get("kind")) == ["stepped"] and "smi" in suites and not advances:
        yield 'clock.kind: a stepped clock needs the bench action "advance". Add it to bench.actions.'
