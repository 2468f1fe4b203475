"""The exit codes, and how a fault is told."""

import sys

from deap_vega.model.values import printable

SCHEDULE = 0
NO_SCHEDULE = 1
BAD_INPUT = 2
INTERRUPTED = 130


def complain(*faults: str) -> None:
    for fault in faults:
        print(f"deap-vega: {printable(fault)}", file=sys.stderr)
