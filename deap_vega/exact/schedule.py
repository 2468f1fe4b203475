"""CP-SAT's search for ever better schedules, and for the proof that none is left."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from deap_vega.exact import sat
from deap_vega.exact.bounds import bottleneck_makespan
from deap_vega.exact.model import ScheduleModel, latest_makespan
from deap_vega.kernels.arrays import Longs
from deap_vega.problem.problem import Problem, Solution


@dataclass(frozen=True)
class Listener:
    """How a search reports, from its own threads, and how it is stopped."""

    on_solution: Callable[[Solution], object]
    on_bound: Callable[[int], object]
    halted: Callable[[], bool]


def search(
    problem: Problem,
    listener: Listener,
    workers: int,
    seed: int = 0,
    to_beat: Solution | None = None,
    known_bound: int = 0,
    floors: Longs | None = None,
) -> bool:
    """Look for ever better schedules. True if it is proven that no better one is left.

    `floors` bounds the schedules that use each mode. For a cost, that rules most modes out.
    Raises `TooLarge` if the model cannot hold the project.
    """
    most = problem.prices.worst if to_beat is None else to_beat.value - 1
    latest = latest_makespan(problem, most)
    if latest < (soonest := bottleneck_makespan(problem)) or most < known_bound:
        return True
    model = ScheduleModel(problem, soonest, latest, most)
    if not model.build(listener.halted):
        return False
    model.add(model.value >= known_bound)
    solver = sat.new_solver(workers, seed)
    if to_beat is not None:
        model.add(model.value < to_beat.value)
        if floors is not None:
            model.add_bool_and(~model.picks[m] for m in np.flatnonzero(floors >= to_beat.value))
        _aim_at_proof(solver, workers)

    def report(bound: float) -> None:
        # The model holds only the schedules that beat `to_beat`, so its bound can lie above that.
        if math.isfinite(bound):
            listener.on_bound(min(_whole_bound(bound), most + 1))

    solver.best_bound_callback = report
    status = sat.run(solver, model, listener.halted, _Reporter(model, listener))
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


def _whole_bound(bound: float) -> int:
    """CP-SAT's bound is a whole number, but comes as a float whose error grows with its size."""
    return math.ceil(bound - abs(bound) * 2.0**-44 - 0.5)


def _aim_at_proof(solver: cp_model.CpSolver, workers: int) -> None:
    """Evolution supplies the schedules, so no thread goes to CP-SAT's own local search."""
    solver.parameters.num_full_subsolvers = workers
    solver.parameters.use_lns = False
    solver.parameters.use_feasibility_jump = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: ScheduleModel, listener: Listener) -> None:
        super().__init__()
        self._model, self._listener = model, listener

    def on_solution_callback(self) -> None:
        self._listener.on_solution(self._model.solution(list(self.response_proto.solution)))
