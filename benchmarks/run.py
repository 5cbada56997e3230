"""`python benchmarks/run.py [NAME...]`: every figure is a ratio from one run. Exits 1 if a target is missed."""

import sys
from importlib import import_module

NAMES = (
    "bench_time",
    "stepped",
    "judging",
    "upload",
    "items",
    "channels",
    "distribution",
    "exploring",
    "mutants",
    "whole",
    "wire",
    "real",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(NAMES):
        print(f"There is no benchmark {min(unknown)}. Choose from: {', '.join(NAMES)}.", file=sys.stderr)
        return 2
    missed = False
    for name in names or NAMES:
        for what, figure, target, met in import_module(name).measure():
            print(f"{'met   ' if met else 'MISSED'} {figure:8.3f}  {what}; target: {target}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
