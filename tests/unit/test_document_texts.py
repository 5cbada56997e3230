"""The user's table of ID and text, as spreadsheets save it."""

import pytest

from smi_conformance.reporting.document_texts import MAX_BYTES, read_texts
from smi_conformance.text import InputError

TEXT = 'Größe; "quoted",\nand a second line'
CELL = '"' + TEXT.replace('"', '""') + '"'


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        (f"ID,Text\nEu.Gen-SMI.81,{CELL}\n", "utf-8"),
        (f"ID;Text\r\nEu.Gen-SMI.81;{CELL}\r\n;\r\n", "cp1252"),
        (f"Eu.Gen-SMI.81\t{CELL}\r\n", "utf-16"),
        (
            f"sep=;\nMy table;;\n\nType;Requirement;ID\nInfo;other;Eu.Gen-SMI.1\nDef;{CELL}; eu.gen\u2011smi.81\n",
            "utf-8-sig",
        ),
        (f"Eu.Gen-SMI.80,\nEu.Gen-SMI.81,{CELL}\nEu.Gen-SMI.81,{CELL}", "utf-8"),
    ],
)
def test_each_form_gives_the_same_text(table, encoding, tmp_path):
    (tmp_path / "texts.csv").write_bytes(table.encode(encoding))
    read = read_texts(tmp_path / "texts.csv")
    assert read.by_id == {"Eu.Gen-SMI.81": TEXT}
    assert ("Windows-1252" in read.summary) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (b"", "no cell holds a requirement's ID"),
        (b"ID\nEu.Gen-SMI.81", "line 2: the IDs have no text"),
        (b"PK\x03\x04", "Save its sheet as CSV"),
        (b"ID,Kind,Words\nEu.Gen-SMI.81,Def,a", 'line 2: .* the heading "Text"'),
        (b"ID,Text\nEu.Gen-SMI.81,cut, short", "line 2: more cells than headings"),
        (b'ID,Text\nEu.Gen-SMI.80,"open\nEu.Gen-SMI.81,b', "line 2: not CSV"),
        (b"Eu.Gen-SMI.81,a\nEu.Gen-SMI.81,b", "line 2: Eu.Gen-SMI.81 has another text in line 1"),
        pytest.param(b" " * (MAX_BYTES + 1), "larger than the limit", id="too large"),
    ],
)
def test_what_cannot_be_meant_is_refused(table, said, tmp_path):
    (tmp_path / "texts.csv").write_bytes(table)
    with pytest.raises(InputError, match=f"texts.csv: .*{said}"):
        read_texts(tmp_path / "texts.csv")
