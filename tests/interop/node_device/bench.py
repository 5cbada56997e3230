"""The node-opcua device's `command` bench: `bench.py PORT ACTION [ARG...]`."""

import json
import socket
import sys


def main(arguments: list[str]) -> int:
    if len(arguments) < 2 or not arguments[0].isdecimal():
        print("usage: bench.py PORT ACTION [ARG...]", file=sys.stderr)
        return 2
    port, *request = arguments
    try:
        with socket.create_connection(("127.0.0.1", int(port)), timeout=10) as connection:
            connection.sendall(json.dumps(request).encode() + b"\n")
            with connection.makefile("rb") as lines:
                reply = json.loads(lines.readline())
    except (OSError, ValueError) as error:
        print(f"no answer from the device: {error}", file=sys.stderr)
        return 1
    if reply["text"]:
        print(reply["text"], file=sys.stderr if reply["status"] else sys.stdout)
    return reply["status"]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
