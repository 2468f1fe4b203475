"""The entry point of `deap-vega`, `python -m deap_vega.main` and the SCOOP launcher."""

import sys
import threading

from deap_vega.cli.app import main
from deap_vega.exact import SAT_THREAD
from deap_vega.parallel.launch import join_scoop, run_as_origin
from deap_vega.parallel.watchdog import exit_now, under_scoop


def _load_kernels() -> None:
    from deap_vega.problem.warm_up import warm_up

    warm_up(announce=False)


if under_scoop():  # on import, since that is all of this file that a worker runs
    join_scoop(_load_kernels)


def run() -> None:
    if under_scoop():
        run_as_origin(lambda: main(sys.argv[1:]))
    code = main(sys.argv[1:])
    if any(thread.name == SAT_THREAD for thread in threading.enumerate()):
        exit_now(code)  # or Python would wait for a search that was told to stop
    sys.exit(code)


if __name__ == "__main__":
    run()
