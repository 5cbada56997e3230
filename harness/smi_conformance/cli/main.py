"""The process of the command line. It imports next to nothing until it is ready for Ctrl-C."""

import _thread
import gc
import io
import signal
import sys
import time

STOPPED = 3
_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class _CtrlC:
    """Inside an import, a library may turn KeyboardInterrupt into another error, and Python may drop it."""

    def __init__(self) -> None:
        self.pressed = False
        sys.unraisablehook = self._dropped
        for stop in _SIGNALS:
            signal.signal(stop, self._press)

    def _press(self, *_: object) -> None:
        self.pressed = True
        raise KeyboardInterrupt

    def _dropped(self, dropped: "sys.UnraisableHookArgs") -> None:
        if dropped.exc_type is KeyboardInterrupt:
            _thread.start_new_thread(self._press_again, ())
        elif not self.pressed:
            sys.__unraisablehook__(dropped)

    def _press_again(self) -> None:
        time.sleep(0.01)
        _thread.interrupt_main()


def main() -> None:
    ctrl_c, status = _CtrlC(), 1
    try:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace", line_buffering=True)

        from smi_conformance.cli.group import dispatch

        status = dispatch()
    except BaseException as error:
        if not (ctrl_c.pressed or isinstance(error, KeyboardInterrupt)):
            raise
        status = STOPPED
        print("Stopped.", file=sys.stderr)
    finally:
        # The status is settled, and the way out has a deadline of its own.
        for stop in _SIGNALS:
            signal.signal(stop, signal.SIG_IGN)

        from smi_conformance.bench.leaving import do_not_linger

        do_not_linger(status)
    # Collecting everything once more on the way out would take half a second.
    gc.freeze()
    sys.exit(status)
