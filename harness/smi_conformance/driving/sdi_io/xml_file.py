"""Reading an XML file from a stranger: no DTD, no entities, and within limits."""

import codecs
import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from smi_conformance.text import InputError, decode, read_bytes

MAX_BYTES = 64 * 1024 * 1024
MAX_DEPTH = 64
MAX_ELEMENTS = 1_000_000
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


class _Builder(TreeBuilder):
    """Drops the XML namespaces, whose prefixes differ from tool to tool."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        self._depth = self._count = 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        self._depth += 1
        self._count += 1
        name = tag.rpartition("}")[2]
        if self._count == 1 and name != "UANodeSet":
            raise InputError(f"{self._path}: its root element is {name[:60]}, not UANodeSet. Export it as a NodeSet.")
        if self._depth > MAX_DEPTH:
            raise InputError(f"{self._path}: nested more than {MAX_DEPTH} levels deep. Is it a NodeSet?")
        if self._count > MAX_ELEMENTS:
            raise InputError(f"{self._path}: more than {MAX_ELEMENTS} XML elements. Split it into several models.")
        return super().start(name, attrs)

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(tag.rpartition("}")[2])


def _text(path: Path) -> str:
    raw = read_bytes(path, MAX_BYTES)
    try:
        # An editor that saves in Unicode leaves the declaration as it was, so the bytes come first.
        return decode(raw)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        problem = f"{path}: line {line}: byte 0x{raw[error.start]:02X} is not UTF-8"
    declared = _DECLARED.match(raw[:200])
    try:
        if declared and not codecs.lookup(declared[1].decode()).name.startswith("utf"):
            return raw.decode(declared[1].decode())
    except (LookupError, ValueError):
        pass
    raise InputError(f"{problem}, and the file declares no encoding that fits. Save it as UTF-8.")


def read_xml(path: Path) -> Element:
    text = _text(path).rstrip("\x1a\x00 \n")
    body = text.lstrip("\ufeff \t\n")
    if not body:
        raise InputError(f"{path}: the file is empty. Export the NodeSet again.")
    parser = DefusedXMLParser(target=_Builder(path), forbid_dtd=True)
    try:
        parser.feed(body)
        root: Element = parser.close()
    except DefusedXmlException:
        raise InputError(f"{path}: it has a DOCTYPE, which a NodeSet does not need. Remove it.") from None
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        reason = str(error).rpartition(": line")[0]
        raise InputError(f"{path}: line {line}: not valid XML ({reason}). Correct it, or export it again.") from None
    return root
