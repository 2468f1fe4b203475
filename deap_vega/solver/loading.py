"""Loading the solver's code off the clock. A small plan need not wait for the compiler."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from importlib import import_module

from deap_vega.exact import BUSY_THREAD
from deap_vega.islands.settings import EXACT, Settings
from deap_vega.model import Project
from deap_vega.problem.warm_up import is_compiled, warm_up

SMALL_PLAN = 60  # activities, up to which CP-SAT often has a proof at once
EXACT_FIRST_SECONDS = 2.0  # that it gets for that proof


def exact_goes_first(settings: Settings, project: Project) -> bool:
    """A run that a count limits is the same whatever the cache holds, so it always waits."""
    plain = settings.algorithm == "auto" and not (settings.counted or settings.confidence)
    return plain and len(project.activities) <= SMALL_PLAN and not is_compiled()


def get_ready(settings: Settings, project: Project | None = None) -> None:
    """Load code before the clock starts."""
    if settings.algorithm != "cp-sat" and not (project and exact_goes_first(settings, project)):
        warm_up()
    if settings.algorithm in EXACT:
        import_module("deap_vega.solver.exact_search")


def unless_stopped(compile_kernels: Callable[[], object], stopped: Callable[[], bool]) -> bool:
    """Compile in another thread, since Numba cannot be interrupted. False if stopped first."""
    future: Future[object] = Future()

    def work() -> None:
        try:
            future.set_result(compile_kernels())
        except Exception as error:
            future.set_exception(error)

    if not stopped():
        threading.Thread(target=work, name=BUSY_THREAD).start()
    while not stopped():
        if wait([future], 0.05).done:
            future.result()
            return True
    return False
