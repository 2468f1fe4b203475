"""Running CP-SAT so that it can be stopped at any moment."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait

from ortools.sat.python import cp_model

from deap_vega.exact import BUSY_THREAD

Status = cp_model.CpSolverStatus
_GRACE = 0.5  # seconds
SOLVED = (cp_model.OPTIMAL, cp_model.FEASIBLE)


def new_solver(workers: int, seed: int = 0) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed % 2**31
    # Left on, CP-SAT would swallow Ctrl-C and then reset the handler to the system's default.
    solver.parameters.catch_sigint_signal = False
    # By default it calls a solution optimal within 1e-4 of the bound.
    solver.parameters.absolute_gap_limit = 0
    # With large coefficients, this part of the presolve can cut off the optimum and then certify
    # a worse solution (google/or-tools#5293, in 9.15).
    solver.parameters.presolve_inclusion_work_limit = 0
    return solver


def run(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    halted: Callable[[], bool],
    callback: cp_model.CpSolverSolutionCallback | None = None,
) -> Status:
    """Solve in another thread, while this one takes signals and keeps asking `halted`.

    On a large model some of CP-SAT's steps ignore a request to stop for many seconds. The thread
    is then left to end by itself, so that the caller's time limit holds.
    """
    future: Future[Status] = Future()

    def work() -> None:
        try:
            future.set_result(solver.solve(model, callback))
        except Exception as error:
            future.set_exception(error)

    def keep_stopping() -> None:
        while not future.done():  # a request to stop is lost if the search has not begun
            solver.stop_search()
            time.sleep(0.002)

    threading.Thread(target=work, name=BUSY_THREAD).start()
    try:
        while not wait([future], 0.01).done and not halted():
            pass
    finally:
        threading.Thread(target=keep_stopping, daemon=True).start()
    if not wait([future], _GRACE).done:
        return cp_model.UNKNOWN
    if future.result() == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    return future.result()
