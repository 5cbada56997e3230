"""The SMI suite on a real clock at the minimum time values, on one device and on four. Takes a quarter of an hour."""

from contextlib import ExitStack

from measuring import Row, at_least, at_most, device, run


def measure() -> list[Row]:
    with ExitStack() as stack:
        profiles = [f"--profile={stack.enter_context(device(clock='real', minimum_timers=True))}" for _ in range(4)]
        one, four = run("--skip-long", profiles[0]), run("--skip-long", *profiles)
    waiting = one.results["time"]["waiting_seconds"]
    return [
        at_most(f"Real: wall time ({one.seconds:.0f} s) / waiting ({waiting:.0f} s)", one.seconds / waiting, 1.05),
        at_least(f"Real: one device / four devices ({four.seconds:.0f} s)", one.seconds / four.seconds, 3.2),
    ]
