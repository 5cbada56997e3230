"""The console's prompt: the sentences of a suite, with completion and history."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice, product

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from smi_conformance.judging.sentence import Wording
from smi_conformance.scenarios.vocabulary import vocabulary_of

# Of one wording, so many filled-in forms are offered.
MAX_FORMS = 40


def sentences(suite: str) -> list[tuple[str, str]]:
    """Each wording, with its meaning."""
    return [(wording.text, each.meaning) for each in vocabulary_of(suite).sentences for wording in each.wordings]


def _forms(wording: Wording) -> Iterator[str]:
    choices = [each.texts or [each.example] for each in wording.parameters]
    for chosen in islice(product(*choices), MAX_FORMS):
        yield wording.filled(dict(zip(wording.parameters, chosen, strict=True)).__getitem__)


class _Sentences(Completer):
    def __init__(self, suite: str) -> None:
        known = vocabulary_of(suite).sentences
        self._forms = {form: each.meaning for each in known for wording in each.wordings for form in _forms(wording)}

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        """Those that begin with what was typed, or else those that have all its words."""
        typed = re.sub(r"(?i)^\s*(?:(?:given|when|then|and|but) +)?", "", document.text_before_cursor)
        begun = [form for form in self._forms if form.casefold().startswith(typed.casefold())]
        words = typed.casefold().split()
        for form in begun or [form for form in self._forms if all(word in form.casefold() for word in words)]:
            yield Completion(form, -len(typed), display_meta=self._forms[form])


def prompted(suite: str, status: Callable[[], str]) -> Iterator[str]:
    """Until Ctrl-D. Ctrl-C drops the line."""
    session = PromptSession[str](
        "> ", completer=_Sentences(suite), complete_while_typing=False, bottom_toolbar=status, refresh_interval=0.5
    )
    with suppress(EOFError):
        while True:
            try:
                line = session.prompt()
            except KeyboardInterrupt:
                continue
            yield line
