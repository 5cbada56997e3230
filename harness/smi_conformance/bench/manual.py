"""A bench that is a person at the terminal."""

import os
import queue
import sys
import threading
import time
from contextlib import suppress

from smi_conformance.bench import Refused
from smi_conformance.text import printable

_STDIN = 0
_DONE = ("", "y", "yes", "ok", "done")
_PROMPTS = {
    "restore": "Return the device to its baseline data and timers, and restart it",
    "reset": "Reset the device locally",
    "power-cycle": "Cut the device's power, and restore it",
    "safety-fault": "Cause a safety fault, so that the device enters FALLBACK_MODE",
    "start-pdi": "Begin the PDI connection and leave it unfinished, so that the device is in WAITING_FOR_PDI",
    "connect-pdi": "Establish the PDI connection",
    "close-pdi": "Close the PDI connection",
    "release-pdi": "Release the PDI connection for maintenance",
    "stall-installation": "Make the next installation hang",
    "set-timers": 'Configure these timers (type "refused" if the device refuses)',
    "advance": "Advance the device's clock by this many seconds",
    "set-input": "Set this input; of a pair, the reference and then the validation input",
    "command-output": "Command this output as the interlocking would",
    "disturb-input": "Cause (on) or remove (off) a disturbance of this input",
    "disturb-output": "Cause (on) or remove (off) a physical disturbance of this output",
    "break-valence": "Force this output's pair against its valence (on), or release it (off)",
    "restart-subsystem": "Restart this subsystem",
    "erase-map-data": "Remove all Map Data from this subsystem, and restart it",
    "block-preload": "Make the next preload of this subsystem fail",
    "block-prepare": "Make the next preparation of this subsystem fail",
    "block-activation": "Make the next activation of this subsystem fail",
    "silence-subsystem": "Make this subsystem stop answering (on), or answer again (off)",
}
# The actions whose answer is what the operator types.
_QUESTIONS = {
    "state": "Type the device's state, such as OPERATIONAL",
    "fingerprint": "Type the checksum of the data that this item runs",
    "log": "Paste the device's log since you were last asked, if you wish, and end with an empty line",
}


class ManualBench:
    def __init__(self, deadline: float) -> None:
        self._deadline = deadline
        self._lines: queue.Queue[str] = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)

    def _read(self) -> None:
        # Unbuffered, since a daemon thread that holds the buffer's lock would abort the interpreter's exit.
        with suppress(OSError), open(_STDIN, "rb", buffering=0, closefd=False) as keyboard:
            while line := keyboard.readline(1000):
                self._lines.put(line.decode(errors="backslashreplace"))
        self._lines.put("")

    def run(self, action: str, *arguments: str) -> str:
        if self._reader.ident is None:
            self._reader.start()
        # A second Enter, or one that came too late, must not answer a question that nobody has read.
        # A pipe may hold its answers in advance.
        while os.isatty(_STDIN) and not self._lines.empty():
            if not self._lines.get():
                self._lines.put("")
                break
        prompt = ": ".join(filter(None, ((_PROMPTS | _QUESTIONS).get(action, action), " ".join(arguments))))
        if action not in _QUESTIONS:
            prompt += '. Press Enter when it is done, or type "no"'
        print(f"\nOperator ({action}): {printable(prompt)}: ", end="", file=sys.stderr, flush=True)
        if action == "log":
            return "\n".join(iter(lambda: self._answer().rstrip(), ""))
        answer = self._answer().strip()
        if action == "fingerprint" and answer.lower() in (*_DONE, "no"):
            # The same empty answer twice would prove that the data has not changed.
            raise RuntimeError("the operator gave no fingerprint")
        if action == "set-timers" and answer.lower() == "refused":
            raise Refused("the operator says so")
        if action not in _QUESTIONS and answer.lower() not in _DONE:
            raise RuntimeError(f'the operator answered "{answer}"')
        return answer

    def _answer(self) -> str:
        end = time.monotonic() + self._deadline
        while time.monotonic() < end:
            try:
                # Short waits, so that Ctrl-C gets through on Windows.
                line = self._lines.get(timeout=0.2)
            except queue.Empty:
                continue
            if not line:
                self._lines.put(line)
                raise RuntimeError("there is no operator: standard input has ended")
            return line
        raise TimeoutError(f"the operator did not answer; deadlines.bench is {self._deadline:g} s")
