"""The SMI suite on a real clock, on one device and beside it on four. Takes 40 minutes."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from measuring import Row, at_least, at_most, device, run


def measure() -> list[Row]:
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        profiles = [f"--profile={stack.enter_context(device(clock='real'))}" for _ in range(5)]
        one, four = pool.map(lambda chosen: run("--skip-long", *chosen), (profiles[:1], profiles[1:]))
    waiting = one.results["time"]["waiting_seconds"]
    return [
        at_most(f"Real: wall time ({one.seconds:.0f} s) / waiting ({waiting:.0f} s)", one.seconds / waiting, 1.05),
        at_least(f"Real: one device / four devices ({four.seconds:.0f} s)", one.seconds / four.seconds, 3.2),
    ]
