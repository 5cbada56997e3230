"""The user's own table of requirement IDs and their text in the documents, which are not ours to ship."""

import csv
import io
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, decode, read_bytes, undecodable

MAX_BYTES = 4 * 1024 * 1024
_SEPARATORS = ",;\t|"
# Headings of the column with the text, the surest first.
_HEADINGS = ("text", "object text", "requirement text", "requirement", "requirement part 1", "description")
# How the files of Excel and LibreOffice begin.
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class DocumentTexts:
    by_id: dict[str, str]
    # A line for the user on how the file was read.
    summary: str


@dataclass(frozen=True)
class _Row:
    line: int
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def read_texts(path: Path) -> DocumentTexts:
    content, guessed = _content(path)
    known = {_plain(key): key for key in catalogue.everything()}
    rows = _rows(path, content, _separator(content, known))
    places = Counter(column for row in rows for column, cell in enumerate(row.cells) if _plain(cell) in known)
    if not places:
        raise InputError(f"{path}: no cell holds a requirement's ID. Give a column of IDs such as Eu.Gen-SMI.81.")
    [(id_column, _)] = places.most_common(1)
    listed = [row for row in rows if _plain(row[id_column]) in known]
    text_column = _text_column(path, rows[: rows.index(listed[0])], listed, id_column)
    first: dict[str, _Row] = {}
    for row in (row for row in listed if row[text_column]):
        key = known[_plain(row[id_column])]
        if (earlier := first.setdefault(key, row))[text_column] != row[text_column]:
            raise InputError(f"{path}: line {row.line}: {key} has another text in line {earlier.line}. Keep one.")
    summary = f"{path}: has the text of {len(first)} requirement{'s' * (len(first) != 1)}."
    note = " It is not UTF-8, and was read as Windows-1252." * guessed
    return DocumentTexts({key: row[text_column] for key, row in first.items()}, summary + note)


def _content(path: Path) -> tuple[str, bool]:
    """The text, and whether its encoding was guessed."""
    raw = read_bytes(path, MAX_BYTES)
    if raw.startswith(_WORKBOOKS):
        raise InputError(f"{path}: this is a workbook. Save its sheet as CSV.")
    try:
        return decode(raw), False
    except UnicodeDecodeError as error:
        if not error.encoding.startswith("utf-8"):
            raise undecodable(path, error) from None
    # Excel's plain "CSV" is in the code page of Windows.
    return decode(raw.decode("cp1252", "replace").encode()), True


def _plain(cell: str) -> str:
    """Text that is copied from a PDF may have other hyphens, and spaces where a line was broken."""
    return re.sub(r"[\s\u00ad\u200b\ufeff]", "", re.sub("[\u2010-\u2015\u2212]", "-", cell[:200])).casefold()


def _separator(content: str, known: dict[str, str]) -> str:
    """The one that leaves most IDs alone in a cell."""
    lines = content.replace('"', "").split("\n")
    return max(_SEPARATORS, key=lambda mark: sum(_plain(cell) in known for line in lines for cell in line.split(mark)))


def _rows(path: Path, content: str, separator: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(content), delimiter=separator, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            rows.append(_Row(line, [unicodedata.normalize("NFC", cell).strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}: line {line}: not CSV ({error}). Check the quotation marks, or save it from a spreadsheet."
        ) from None
    return rows


def _text_column(path: Path, above: list[_Row], listed: list[_Row], id_column: int) -> int:
    """The one with a heading such as "Text", or else the only one beside the IDs."""
    filled = {column for row in listed for column, cell in enumerate(row.cells) if cell} - {id_column}
    for heading in map(_plain, _HEADINGS):
        for header in above:
            if named := [column for column in sorted(filled) if _plain(header[column]) == heading]:
                _check_width(path, header, listed)
                return named[0]
    if not filled:
        raise InputError(
            f"{path}: line {listed[0].line}: the IDs have no text beside them. Add a column with the text."
        )
    if len(filled) > 1:
        raise InputError(
            f"{path}: line {listed[0].line}: {len(filled)} columns beside the IDs hold something. "
            'Give the one with the text the heading "Text".'
        )
    return filled.pop()


def _check_width(path: Path, header: _Row, listed: list[_Row]) -> None:
    """A separator within a text would cut it short without a word."""
    for row in listed:
        if any(row.cells[len(header.cells) :]):
            raise InputError(f"{path}: line {row.line}: more cells than headings. Put the text in quotation marks.")
