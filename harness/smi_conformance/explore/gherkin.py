"""Writing a failing episode as a feature, in the sentences of the standard suite."""

from collections.abc import Iterator

from smi_conformance.explore import moves
from smi_conformance.explore.episode import DIAL, Episode, Played
from smi_conformance.judging.monitor.monitor import SESSION, STATE, Finding
from smi_conformance.spec.names import unqualified
from smi_conformance.text import printable


class _Steps:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._keyword = ""
        self._focus: str | None = None

    def add(self, keyword: str, sentence: str, item: str | None = None) -> None:
        if item is not None and item != self._focus:
            self._focus = item
            self.add(self._keyword, f'the item is "{item}"')
        self.lines.append(f"    {'And' if keyword == self._keyword else keyword} {sentence}")
        self._keyword = keyword

    def about(self, keyword: str, name: str, verb: str, values: tuple[str, ...]) -> None:
        own, item = unqualified(name)
        quoted = " or ".join(f'"{value}"' for value in values)
        subject = own if item is None else f"the item's {own}"
        self.add(keyword, f"{subject} {verb} {quoted}".rstrip(), item)


def _should_not_change(episode: Episode, finding: Finding) -> bool:
    return finding.name not in (STATE, SESSION) and episode.values.get(finding.name) in finding.expected


def _sentences(played: Played) -> tuple[str, ...]:
    """The search waited for each activation to end, and so must the feature."""
    over = not played.rebooted and "Activating" not in played.changes.values()
    if played.move.kind == "activate" and played.effective and over:
        return ("the MDM tries to activate the item, and waits for the outcome",)
    return played.move.sentences


def _expect(steps: _Steps, episode: Episode, finding: Finding) -> None:
    if finding.name == DIAL:
        steps.add("Then", "the device dials the MDM")
    elif finding.name == STATE:
        steps.add("Then", f"the device's state is {finding.expected[0]}")
    elif finding.expected == ("rebooted",):
        steps.add("Then", "the device reboots")
    elif finding.name in (SESSION, ""):
        steps.add("Then", "the session stays open")
    elif episode.played and episode.played[-1].move.kind == "wait":
        steps.about("Then", finding.name, "is", finding.expected)
    elif _should_not_change(episode, finding):
        steps.about("Then", finding.name, "is as noted", ())
    else:
        steps.about("Then", finding.name, "becomes", finding.expected)


def _lines(episode: Episode, finding: Finding) -> Iterator[str]:
    steps, last = _Steps(), episode.played[-1] if episode.played else None
    steps.add("Given", "the device is restored")
    for sentence in moves.RECONNECT if last or finding.name != DIAL else ():
        steps.add("Given", sentence)
    for played in episode.played:
        keyword = "When" if played is last else "Given"
        if played is last and played.move.kind != "wait" and _should_not_change(episode, finding):
            steps.add("Given", "the MDM has noted what the device shows")
        for sentence in played.move.sentences if played is last else _sentences(played):
            steps.add(keyword, sentence, played.move.item)
        if played.rebooted:
            steps.add(keyword, "the device reboots")
        if (played.rebooted or played.move.kind == "reset") and not (played is last and finding.name == DIAL):
            for sentence in moves.RECONNECT:
                steps.add(keyword, sentence)
        # One change is enough to keep a slow device in step.
        for name in sorted(played.changes, key=lambda name: name != "UpdateInitState")[: played is not last]:
            steps.about("Given", name, "becomes", (played.changes[name],))
    _expect(steps, episode, finding)
    yield from steps.lines


def feature(episode: Episode, seed: int) -> str:
    finding, edition = episode.finding, episode.profile.device.edition
    assert finding is not None
    head = [
        f"# Seen: {printable(finding.message)}",
        f"@{finding.requirement} @{edition}",
        f"Feature: Found by explore with seed {seed}",
        "",
        f"  Scenario: found-{seed}: A sequence that breaks {finding.requirement}",
    ]
    return "\n".join([*head, *map(printable, _lines(episode, finding)), ""])
