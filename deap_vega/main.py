"""The entry point of `deap-vega`, `python -m deap_vega.main` and the SCOOP launcher."""

import sys

from deap_vega.cli.app import main
from deap_vega.parallel.watchdog import join_scoop, leave_scoop, under_scoop

if under_scoop():  # on import, since that is all of this file that a worker runs
    join_scoop()


def run() -> None:
    launched_by_scoop = under_scoop()
    code = main(sys.argv[1:])
    if launched_by_scoop:  # it prints a traceback for SystemExit, and drops the code anyway
        leave_scoop()
    sys.exit(code)


if __name__ == "__main__":
    run()
