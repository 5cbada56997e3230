from dataclasses import dataclass, field
from typing import Any


@dataclass
class Report:
    findings: list[Any] = field(default_factory=list)


def monitor(profile: Any, events: Any) -> Report:
    return Report()
