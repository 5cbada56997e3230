"""Text that comes from a user or a device: reading it, and keeping it harmless."""

import codecs
import difflib
import hashlib
import re
import unicodedata
from collections.abc import Iterable
from functools import reduce
from pathlib import Path
from typing import Any

_SURROGATE = re.compile(r"[\ud800-\udfff]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class InputError(Exception):
    """Bad usage, bad input or a device that was never reached. Shown without a traceback; exit status 2."""


def decode(raw: bytes, errors: str = "strict") -> str:
    """Decode UTF-8 or UTF-16, with or without a byte-order mark, and normalise line ends."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and len(raw) > 1 and (raw[0] == 0) != (raw[1] == 0):
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return raw.decode(encoding or "utf-8", errors).replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: Path, limit: int) -> bytes:
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: this is not a file. Name the file itself.")
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if len(raw) > limit:
        raise InputError(f"{path}: larger than the limit of {limit // 1024} KiB. Is it the right file?")
    return raw


def read_text(path: Path, limit: int) -> str:
    raw = read_bytes(path, limit)
    try:
        return decode(raw)
    except UnicodeDecodeError as error:
        raise undecodable(path, error) from None


def undecodable(path: Path, error: UnicodeDecodeError) -> InputError:
    if not error.encoding.startswith("utf-8"):
        return InputError(f"{path}: it starts as {error.encoding.upper()}, but is cut off or mixed. Save it as UTF-8.")
    return not_utf8(path, error.object.count(b"\n", 0, error.start) + 1, error.object[error.start])


def not_utf8(path: Path, line: int, byte: int) -> InputError:
    return InputError(
        f"{path}: line {line}: byte 0x{byte:02X} is not UTF-8; the file is probably in a Windows code page. "
        "Save it as UTF-8."
    )


def spelt_out(value: Any) -> Any:
    """Text, or lists and dicts of it, with each byte that was not UTF-8 written as \\xNN.

    Python and asyncua keep such a byte as a lone surrogate, which no UTF-8 file can hold.
    """
    if isinstance(value, str):
        return value if value.isascii() else _SURROGATE.sub(_spell, value)
    if isinstance(value, list):
        return [spelt_out(each) for each in value]
    if isinstance(value, dict):
        return {spelt_out(key): spelt_out(each) for key, each in value.items()}
    return value


def _spell(found: re.Match[str]) -> str:
    code = ord(found[0])
    return f"\\x{code & 0xFF:02x}" if 0xDC80 <= code <= 0xDCFF else f"\\u{code:04x}"


def printable(text: str, keep: str = "") -> str:
    """Spell out control and direction characters too, so that a terminal or XML file shows them as text."""
    if reduce(lambda rest, char: rest.replace(char, ""), keep, text).isprintable():
        return text
    return "".join(
        char
        if char in keep or unicodedata.category(char) not in ("Cc", "Cf", "Cn", "Zl", "Zp")
        else char.encode("unicode_escape").decode()
        for char in spelt_out(text)
    )


def toml_string(text: str) -> str:
    """A TOML string in ASCII, which survives any code page."""

    def escape(found: re.Match[str]) -> str:
        code = ord(found[0])
        if found[0] in '"\\':
            return "\\" + found[0]
        return f"\\U{code:08X}" if code > 0xFFFF else f"\\u{0xFFFD if 0xD800 <= code <= 0xDFFF else code:04X}"

    return '"' + re.sub(r'["\\]|[^ -~]', escape, text) + '"'


def file_name(text: str) -> str:
    """A name that is safe on every file system, and differs for different texts."""
    safe = re.sub(r"[^A-Za-z0-9_.-]", "_", text).strip(".")[:80]
    if safe == text:
        return safe
    return f"{safe}-{hashlib.sha256(text.encode(errors='surrogatepass')).hexdigest()[:8]}"


def portable_name(name: str) -> str:
    """A file's own name, unless it is not UTF-8, when neither a profile nor a zip file could hold it."""
    return name if spelt_out(name) == name else file_name(name)


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word[:200].casefold(), folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    names = list(known)
    if close := nearest(word, names):
        return f'Did you mean "{close}"?'
    return f"Known: {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}." if names else ""
