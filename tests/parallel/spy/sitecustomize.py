"""Python imports this into every process that a test launches: see `launching.Lab`.

It leaves notes, named WHAT-PID, of what each process does, and brings about the test's fault at a
set point of the run, so that no test depends on timing.
"""

import os
import signal
import sys
import time
from functools import cache, wraps
from itertools import count
from pathlib import Path
from types import SimpleNamespace

FAULT = os.environ["SPY_FAULT"]
SAVES = count(1)
IS_WORKER = "scoop.bootstrap.__main__" in sys.orig_argv and "--origin" not in sys.orig_argv


@cache
def note(what, text=""):
    Path(os.environ["SPY_NOTES"], f"{what}-{os.getpid()}").write_text(text)


def die():
    note("died")
    os.kill(os.getpid(), signal.SIGKILL)


def hold(until):
    note("held")
    while not until():
        time.sleep(0.01)


def before(owner, name, spy):
    real = getattr(owner, name)

    @wraps(real)
    def spied(*arguments, **keywords):
        spy(*arguments)
        return real(*arguments, **keywords)

    setattr(owner, name, spied)
    return spied


def on_epoch(epoch):
    note("epoch")
    if epoch.island.generations and FAULT == "worker dies" and IS_WORKER:
        die()
    if epoch.island.generations and FAULT == "hold" and not IS_WORKER:
        hold(epoch.halted)


def on_save(state, path):
    def write_half(draft, data):
        with draft.open("wb") as file:
            file.write(data[: len(data) // 2])
        die()

    if state.islands[0].generations and FAULT == "die saving" and next(SAVES) == 2:
        Path.write_bytes = write_half


def install():
    from deap_vega.cli import running
    from deap_vega.evolution import evaluation
    from deap_vega.islands import archipelago, epochs
    from deap_vega.problem import incumbent
    from deap_vega.solver import checkpoint, search

    archipelago.run_epoch = before(epochs, "run_epoch", on_epoch)
    before(evaluation, "evaluate", lambda host: note("evaluated"))
    before(checkpoint, "save", on_save)
    before(incumbent.Incumbent, "offer", lambda _, solution, source: note(f"found by {source}"))
    search.Search._next_save = property(lambda _: 0, lambda *_: None)  # save at every chance
    running.preload = bool  # figures take long, and have tests of their own
    sys.modules["deap_vega.report.contents"] = SimpleNamespace(run_files=lambda _: [])


note("started", Path("/proc/self/stat").read_text().rpartition(")")[2].split()[19])
if FAULT != "unwatched" and (
    "scoop.bootstrap.__main__" in sys.orig_argv or sys.orig_argv[1:3] == ["-m", "deap_vega.main"]
):
    install()
