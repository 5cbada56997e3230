"""How the dossier's pages name the build."""

from typing import Any

from smi_conformance import __version__
from smi_conformance.evidence import provenance
from smi_conformance.reporting import html

# Hex digits of a SHA-256 in a footer.
SHORT = 16


def render(template: str, title: str, **values: Any) -> str:
    build = provenance.build_sha256()
    return html.render(
        f"dossier/{template}",
        title=title,
        style=html.style("dossier/dossier.css", f"{title}, smi-conformance {__version__}, build {build[:SHORT]}"),
        identity=[
            ("Tool", f"smi-conformance {__version__}"),
            ("Build SHA-256", build),
            ("Rules SHA-256", provenance.rules_sha256()),
        ],
        **values,
    )
