"""`python benchmarks/run.py [NAME...]`: every figure is a ratio from one run. Exits 1 if a target is missed."""

import sys
from importlib import import_module

from measuring import show

NAMES = (
    "bench_time",
    "quick",
    "stepped",
    "judging",
    "upload",
    "items",
    "thorough",
    "channels",
    "distribution",
    "exploring",
    "mutants",
    "whole",
    "causes",
    "wire",
    "size",
    "real",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(NAMES):
        print(f"There is no benchmark {min(unknown)}. Choose from: {', '.join(NAMES)}.", file=sys.stderr)
        return 2
    return max(show(import_module(name).measure()) for name in names or NAMES)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
