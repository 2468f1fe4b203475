"""The entry point of `deap-vega`, `python -m deap_vega.main` and the SCOOP launcher.

It imports little, so that Ctrl-C is in hand before anything slow is loaded.
"""

import signal
import sys
import threading
import traceback
from types import FrameType

from deap_vega.cli.exits import INTERRUPTED
from deap_vega.exact import BUSY_THREAD
from deap_vega.parallel.launch import join_scoop, run_as_origin
from deap_vega.parallel.watchdog import exit_now, under_scoop


def _load_kernels() -> None:
    from deap_vega.problem.warm_up import warm_up

    warm_up(announce=False)


if under_scoop():  # on import, since that is all of this file that a worker runs
    join_scoop(_load_kernels)


def _interrupt(_: int, frame: FrameType | None) -> None:
    """Inside an import, a KeyboardInterrupt may be swallowed, or become another error."""
    files = (caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame))
    if any(file.startswith("<frozen importlib") for file in files):
        print("deap-vega: interrupted", file=sys.stderr)
        exit_now(INTERRUPTED)
    raise KeyboardInterrupt


def _command() -> int:
    from deap_vega.cli.app import main

    return main(sys.argv[1:])


def run() -> None:
    if under_scoop():
        run_as_origin(_command, _interrupt)
    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # not in the background
            signal.signal(signal.SIGINT, _interrupt)
        code = _command()
        signal.signal(signal.SIGINT, lambda *_: exit_now(code))  # nothing is left to interrupt
    except KeyboardInterrupt:
        code = INTERRUPTED
    if any(thread.name == BUSY_THREAD for thread in threading.enumerate()):
        exit_now(code)  # or Python would wait for CP-SAT or the compiler
    sys.exit(code)


if __name__ == "__main__":
    run()
