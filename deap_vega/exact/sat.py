"""Running CP-SAT so that it can be stopped at any moment."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

Status = cp_model.CpSolverStatus
SOLVED = (cp_model.OPTIMAL, cp_model.FEASIBLE)


def new_solver(workers: int, seed: int = 0, seconds: float = math.inf) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.max_time_in_seconds = max(seconds, 0.001)
    # Left on, CP-SAT would swallow Ctrl-C and then reset the handler to the system's default.
    solver.parameters.catch_sigint_signal = False
    # By default it calls a solution optimal within 1e-4 of the bound.
    solver.parameters.absolute_gap_limit = 0
    return solver


def run(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    halted: Callable[[], bool],
    callback: cp_model.CpSolverSolutionCallback | None = None,
) -> Status:
    """Solve in another thread, while this one takes signals and keeps asking `halted`."""
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(solver.solve, model, callback)
        try:
            while not wait([future], 0.01).done and not halted():
                pass
        finally:
            while not future.done():  # a request to stop is lost if the search has not begun
                solver.stop_search()
                time.sleep(0.001)
    if future.result() == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    return future.result()
