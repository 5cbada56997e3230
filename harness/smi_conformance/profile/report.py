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
    """The report's number, which is printed on every page."""
    laboratory: Entry = ""
    """The laboratory that made the test."""
    operator: Entry = ""
    """The person who made the test."""
    customer: Entry = ""
    """For whom the test was made."""
    serial_number: Entry = ""
    """The serial number of the unit under test. With several benches, each profile gives its own."""
    hardware_version: Entry = ""
    """The hardware version of the unit under test."""
