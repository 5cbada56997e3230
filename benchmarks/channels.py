"""How the SDI-IO suite's time grows from 100 to 1,000 channels."""

from measuring import Row, at_most, device, run

FEW, MANY = 100, 1000
# About ten times, with a fifth to spare for noise.
LIMIT = 12


def _seconds(channels: int) -> tuple[float, float]:
    """Of the whole `run` command, and of the survey, which is the part that grows."""
    with device(suites=("sdi-io",), channels=channels) as profile:
        measured = run("--profile", profile)
    return measured.seconds, next(event["t"] for event in measured.events if event["kind"] == "browse")


def measure() -> list[Row]:
    return [
        at_most(f"SDI-IO {part}: {MANY} channels ({slow:.1f} s) / {FEW}", slow / fast, LIMIT)
        for part, fast, slow in zip(("run", "survey"), _seconds(FEW), _seconds(MANY), strict=True)
    ]
