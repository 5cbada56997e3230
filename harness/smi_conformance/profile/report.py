"""The profile's [report] table."""

from typing import Annotated

from pydantic import Field

from smi_conformance.profile.fields import Table, Version

# Characters. The title page must stay one page.
MAX_LENGTH = 500
Entry = Annotated[Version, Field(max_length=MAX_LENGTH)]


class Report(Table):
    """What a test lab puts on its report. It changes no verdict."""

    number: Entry = ""
    """Printed on every page."""
    laboratory: Entry = ""
    operator: Entry = ""
    customer: Entry = ""
    serial_number: Entry = ""
    """Of the unit under test."""
    hardware_version: Entry = ""
