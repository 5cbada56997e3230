"""Writes the parts of docs/ whose facts the code knows. Run it after a change to an option, a sentence or a model."""

import inspect
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import click
from click.testing import CliRunner

from smi_conformance.cli.group import group
from smi_conformance.judging.sentence import Parameter, Sentence
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec.catalogue import SUITES

DOCS = Path(__file__).resolve().parents[1] / "docs"
NOTICE = "<!-- Written by tools/renew_docs.py. Change the code, and run that script. -->"
# A part of a JSON Schema.
Schema = dict[str, Any]


def page(title: str, blocks: Iterable[str]) -> str:
    return "\n\n".join([NOTICE, f"# {title}", *filter(None, blocks)]) + "\n"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def prose(text: str) -> str:
    """On one line, with options as code, and with no character that Markdown would take for its own."""
    pieces = " ".join(text.split()).split("`")
    pieces[::2] = (re.sub(r"(?<!\S)--[a-z-]+", r"`\g<0>`", re.sub(r"[*<]", r"\\\g<0>", each)) for each in pieces[::2])
    return "`".join(pieces)


def described(text: str | None, what: str) -> str:
    if not text:
        raise SystemExit(f"{what} has no description. Add one in the code.")
    return prose(text)


def span(least: float | None, most: float | None) -> str:
    if least is not None and most is not None:
        return f"from {least:,} to {most:,}"
    return f"at least {least:,}" if least is not None else f"up to {most:,}" if most is not None else ""


# Options


def option_row(option: click.Option, context: click.Context) -> tuple[str, str]:
    usage = ", ".join(option.opts) + ("" if option.is_flag else f" {option.make_metavar(context)}")
    remarks = [described(option.help, f"{context.info_name} {option.opts[0]}")]
    if isinstance(kind := option.type, click.IntRange | click.FloatRange) and kind.max is not None:
        remarks.append(f"Range: {span(None if kind.min_open else kind.min, kind.max)}.")
    if option.show_default:
        remarks.append(f"Default: {option.default}.")
    if option.required:
        remarks.append("Required.")
    return f"`{usage}`", " ".join(remarks)


def options() -> Iterator[str]:
    yield (
        "This page lists every command with its options, as `smi-conformance COMMAND --help` does. "
        "[Commands](commands.md) explains what each one is for."
    )
    root = click.Context(group, info_name=group.name)
    first_with: dict[tuple[click.Parameter, ...], str] = {}
    for name in group.list_commands(root):
        command = group.get_command(root, name)
        assert command is not None
        context = click.Context(command, root, info_name=name)
        yield f"## `{name}`"
        yield f"```\n{' '.join([context.command_path, *command.collect_usage_pieces(context)])}\n```"
        yield from map(prose, inspect.cleandoc(command.help or "").split("\n\n"))
        shown = [each for each in command.params if isinstance(each, click.Option) and not each.hidden]
        if (first := first_with.setdefault(tuple(command.params), name)) != name:
            yield f"It takes the options of [`{first}`](#{first})."
        elif shown:
            yield table(("Option", "Meaning"), (option_row(each, context) for each in shown))


# Sentences


def sentence_entry(sentence: Sentence) -> str:
    keyword = f"{sentence.type.title()} " if sentence.type else ""
    wordings = "<br>\n  ".join(f"`{keyword}{wording.text}`" for wording in sentence.wordings)
    return f"- {wordings}<br>\n  {described(sentence.meaning, f'The step {sentence.name}')}"


def parameter_entry(parameter: Parameter) -> str:
    name = f"- `{{{parameter.name}}}`"
    if parameter.explanations:
        explained = (f"  - `{text}`: {prose(meaning)}" for text, meaning in parameter.explanations.items())
        return "\n".join([f"{name}: one of these.", *explained])
    return f"{name}: {prose(parameter.meaning) or ', '.join(f'`{text}`' for text in parameter.texts)}"


def sentences() -> Iterator[str]:
    yield (
        "This page lists every sentence that a [feature](features.md) can use, with what the suite does and what it "
        "must observe. A sentence that is shown without a keyword can follow `Given`, `When` or `Then`. Where an entry "
        "has several lines, they are wordings of the same sentence. A word in braces is a placeholder, and each "
        "suite's section ends with the text that can take its place."
    )
    yield "The suites: " + ", ".join(f"[{suite.upper()}](#{suite})" for suite in SUITES) + "."
    for suite in SUITES:
        vocabulary = vocabulary_of(suite)
        yield f"## {suite.upper()}"
        for module in vocabulary.modules:
            yield f"### {suite.upper()}: {module.__name__.rpartition('.')[2].replace('_', ' ')}"
            # What follows the first sentence is for those who change the module.
            yield prose(module.__doc__ or "").partition(". ")[0].rstrip(".") + "."
            yield "\n".join(
                sentence_entry(each) for each in vocabulary.sentences if each.drive.__module__ == module.__name__
            )
        parameters = {each.name: each for sentence in vocabulary.sentences for each in sentence.parameters}
        yield f"### {suite.upper()}: placeholders"
        yield "\n".join(parameter_entry(parameters[name]) for name in sorted(parameters))


# Profile keys

KINDS = {"string": "text", "number": "number", "integer": "whole number", "boolean": "`true`, `false`"}


def toml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(toml, value))}]"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


def without_null(key: Schema) -> Schema:
    return next((each for each in key.get("anyOf", ()) if each.get("type") != "null"), key)


def model_of(key: Schema) -> str | None:
    """The model of a key that is a table, or a list of tables."""
    key = without_null(key)
    return key.get("items", key).get("$ref", "").rpartition("/")[2] or None


def value_of(key: Schema) -> str:
    key = without_null(key)
    if choices := key.get("enum", [key["const"]] if "const" in key else []):
        return ", ".join(f"`{toml(each)}`" for each in choices)
    if key["type"] == "array":
        return f"list of {value_of(key['items'])}"
    kind = key.get("format") or KINDS.get(key["type"], "table")
    return f"{kind} {span(key.get('minimum'), key.get('maximum'))}".strip()


def key_rows(model: Schema, path: str) -> Iterator[tuple[str, ...]]:
    for name, key in model["properties"].items():
        if not model_of(key):
            default = "" if key.get("default") in (None, "", []) else f"`{toml(key['default'])}`"
            yield (
                f"`{name}`",
                value_of(key),
                "required" if name in model.get("required", ()) else default,
                described(key.get("description"), f"The profile key {path}{name}"),
            )


def tables_under(model: Schema, path: str, models: Schema, shown: dict[str, str]) -> Iterator[str]:
    """`shown` has the heading under which each model is already listed."""
    for name, key in model["properties"].items():
        if inner := model_of(key):
            heading = f"`[[{path}{name}]]`" if key.get("type") == "array" else f"`[{path}{name}]`"
            yield f"{'###' if path else '##'} {heading}"
            yield described((models[inner] | key).get("description"), f"The profile table {path}{name}")
            if (first := shown.setdefault(inner, heading)) != heading:
                yield f"Its keys are those of {first}."
                continue
            yield table(("Key", "Value", "Default", "Meaning"), key_rows(models[inner], f"{path}{name}."))
            yield from tables_under(models[inner], f"{path}{name}.", models, shown)


def profile_keys() -> Iterator[str]:
    yield (
        "This page lists every key of the profile. [The profile](profile.md) explains how to write one. You can leave "
        "out each key that is not required. The path of a file is relative to the profile."
    )
    schema = Profile.model_json_schema()
    yield table(("Key", "Value", "Default", "Meaning"), key_rows(schema, ""))
    yield from tables_under(schema, "", schema["$defs"], {})


def schema_of(document: str) -> str:
    return CliRunner().invoke(group, ["schema", document], catch_exceptions=False).stdout


def files() -> dict[str, str]:
    """The text of each, by its path under docs/."""
    return {
        "options.md": page("Options", options()),
        "sentences.md": page("Sentences", sentences()),
        "profile-keys.md": page("Profile keys", profile_keys()),
        **{f"schemas/{document}.schema.json": schema_of(document) for document in ("profile", "results")},
    }


if __name__ == "__main__":
    for name, text in files().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
