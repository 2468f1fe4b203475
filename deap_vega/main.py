"""The entry point of `deap-vega`, `python -m deap_vega.main` and the SCOOP launcher."""

import sys

from deap_vega.cli.app import main
from deap_vega.parallel.watchdog import join_scoop, run_as_origin, under_scoop

if under_scoop():  # on import, since that is all of this file that a worker runs
    join_scoop()


def run() -> None:
    if under_scoop():
        run_as_origin(lambda: main(sys.argv[1:]))
    sys.exit(main(sys.argv[1:]))


if __name__ == "__main__":
    run()
