"""Reading 16: a device whose variables follow its transitions late, each by a delay of its own."""

import asyncio
import random
from collections.abc import Callable

from smi_conformance.spec import names

# Wall seconds.
LAGS = (0, 0.02, 0.1, 0.2)


class Lags:
    def __init__(self, seed: int) -> None:
        draw = random.Random(seed)
        self._lags = {name: draw.choice(LAGS) for name in (*names.ROOT_VARIABLES, *names.ITEM_STATES)}
        self._lags |= {name: draw.choice(LAGS) for name in names.ITEM_VERSIONS}
        # By variable, in order. Initialisation ends after its own effects, as it is another transition.
        self._due: dict[str, list[tuple[asyncio.TimerHandle, Callable[[], object]]]] = {}

    def later(self, variable: str, value: str | None, show: Callable[[], object]) -> None:
        loop, due = asyncio.get_running_loop(), self._due.setdefault(variable, [])
        after = self._due if (variable, value) == ("UpdateInitState", "true") else {variable: due}
        waiting = [
            each[-1][0].when()
            for name, each in after.items()
            if each and (name == variable or names.unqualified(name)[0] in names.ITEM_STATES)
        ]
        when = max([loop.time() + self._lags.get(names.unqualified(variable)[0], 0), *waiting]) + 1e-4
        due.append((loop.call_at(when, lambda: due.pop(0)[1]()), show))

    def flush(self) -> None:
        for due in self._due.values():
            while due:
                handle, show = due.pop(0)
                handle.cancel()
                show()
