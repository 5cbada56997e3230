"""The whole SMI suite with 50 configuration items against 5, which is ten times the work."""

from measuring import Row, at_most, device, run


def measure() -> list[Row]:
    with device(items=5) as five, device(items=50) as fifty:
        few, many = run(f"--profile={five}"), run(f"--profile={fifty}")
    return [
        at_most("50 items / 5 items: time", many.seconds / few.seconds, 10),
        at_most("50 items / 5 items: memory", many.memory / few.memory, 10),
        at_most("50 items / 5 items: size of the bundle", many.size / few.size, 10),
    ]
