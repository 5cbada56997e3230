"""The reference device's bench: a `command` bench when run as a script, and a `python` adapter."""

import socket
import sys

DEADLINE = 60


def request(port: int, words: list[str]) -> tuple[int, str]:
    """One line of tab-separated words, answered by an exit status and the output."""
    with socket.create_connection(("127.0.0.1", port), DEADLINE) as connection:
        connection.sendall("\t".join(words).encode() + b"\n")
        with connection.makefile("rb") as answer:
            status, _, output = answer.read().decode().partition("\t")
    return int(status or 1), output


class ControlPort:
    def __init__(self, folder: object, port: int) -> None:
        self._port = port

    def run(self, action: str, *arguments: str) -> str:
        from smi_conformance.bench import Refused

        status, output = request(self._port, [action, *arguments])
        if status:
            raise (Refused if status == 3 else RuntimeError)(output)
        return output


if __name__ == "__main__":
    try:
        exit_status, text = request(int(sys.argv[1]), sys.argv[2:])
    except OSError as error:
        exit_status, text = 1, f"the reference device is not running ({error})"
    print(text, file=sys.stderr if exit_status else sys.stdout)
    sys.exit(exit_status)
