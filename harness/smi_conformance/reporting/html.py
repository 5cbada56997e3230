"""What the HTML pages share: their templates, their style and their printed footer."""

import re
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from smi_conformance.judging.waiving import describe
from smi_conformance.reporting import diagram
from smi_conformance.text import file_name, printable

_TEMPLATES = Path(__file__).with_name("templates")
# Characters. The bottom margin has room for two lines.
MAX_FOOTER = 160


def anchor(scenario: str) -> str:
    return f"s-{file_name(scenario)}"


def text(said: str) -> str:
    """For markup that is written without a template."""
    return escape(printable(said), quote=False)


def _as_text(value: Any) -> Any:
    return printable(value, keep="\t") if type(value) is str else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "anchor": anchor,
        "detail": diagram.detail,
        "measured": lambda timer: diagram.measured(timer.at_least, timer.at_most),
        "waiver": describe,
    }
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


def source(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def _css_string(said: str) -> str:
    """Nothing in it can end the string, the rule or the style element."""
    return '"' + re.sub(r"[^A-Za-z0-9 .:-]", lambda found: f"\\{ord(found[0]):x} ", printable(said)) + '"'


def style(sheet: str, footer: str) -> Markup:
    """`footer` and "page n of m" are printed on every page."""
    footer = footer if len(footer) <= MAX_FOOTER else footer[: MAX_FOOTER - 1] + "…"
    font = "font:9px system-ui,sans-serif;color:#596273;overflow-wrap:anywhere"
    left = f"@bottom-left{{content:{_css_string(footer)};{font};width:150mm}}"
    right = f'@bottom-right{{content:"page " counter(page) " of " counter(pages);{font};white-space:nowrap}}'
    return Markup(f"{source('page.css')}{source(sheet)}@page{{{left}{right}}}")
