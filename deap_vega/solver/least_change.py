"""Among equally good schedules, the one that moves the planner's own dates least."""

import time
from collections.abc import Callable

import numpy as np

from deap_vega.islands.settings import EXACT, Settings
from deap_vega.kernels.arrays import MODES, STARTS
from deap_vega.kernels.stability import UNPLANNED, reduce_moves
from deap_vega.problem.problem import Problem, Solution
from deap_vega.problem.serial import left_justified
from deap_vega.problem.warm_start import as_genes
from deap_vega.problem.warm_up import make_ready
from deap_vega.solver.loading import SMALL_PLAN

Compiler = Callable[[Callable[[], object]], bool]  # False if the run was stopped meanwhile

_EXACT_SHARE = 0.1  # of the time limit
_PASSES = 300  # for each activity, at the most
_PLACEMENTS = 1_000_000  # for each second of the time limit: about a tenth of that time
_PLACEMENTS_AT_ONCE = 200_000
_ROUNDING = 2.0**-50  # of a fitness. The exact value is compared afterwards


def least_change(
    problem: Problem,
    best: Solution,
    settings: Settings,
    stopped: Callable[[], bool],
    wait_for: Compiler,
) -> Solution:
    planned = _planned_starts(problem)
    if not (problem.renewables and planned):
        return best
    small = len(problem.project.activities) <= SMALL_PLAN
    if settings.algorithm in EXACT and small and not settings.counted:
        from deap_vega.exact.least_change import fewest_moves

        until = time.perf_counter() + _EXACT_SHARE * (settings.time_limit or 0)
        if found := fewest_moves(
            problem, best, planned, lambda: stopped() or time.perf_counter() > until
        ):
            return left_justified(problem, found)
    if settings.algorithm == "cp-sat":
        return best
    return _local_search(problem, best, planned, settings, stopped, wait_for)


def _local_search(
    problem: Problem,
    best: Solution,
    planned: dict[int, int],
    settings: Settings,
    stopped: Callable[[], bool],
    wait_for: Compiler,
) -> Solution:
    """The effort is a count, so that a run that a count limits stays repeatable."""
    p, size, genes = problem.arrays, problem.size, as_genes(problem, best.modes, best.starts)
    starts = np.array([planned.get(j, UNPLANNED) for j in range(size)], np.int32)
    value, period = best.value / p.unit * (1 + _ROUNDING), problem.ticks.per_period

    def search(passes: int = 0, seed: int = 0) -> None:
        reduce_moves(p, problem.scratch, genes, value, starts, period, passes, seed)

    # Only plans that have dates wait for this kernel to be compiled.
    if not wait_for(lambda: make_ready([reduce_moves], search, what="levelling")):
        return best
    passes = min(_PASSES * size, int(_PLACEMENTS * (settings.time_limit or 1) / size))
    at_once = _PLACEMENTS_AT_ONCE // size + 1
    for done in range(0, passes, at_once):
        if not stopped():
            search(min(at_once, passes - done), settings.seed + done)
    found = problem.solution(genes[MODES], genes[STARTS])
    return found if found.value <= best.value else best


def _planned_starts(problem: Problem) -> dict[int, int]:
    at_start, horizon = problem.project.clock.at_start, problem.arrays.horizon
    return {
        j: min(problem.ticks.of(at_start(a.planned_start)), horizon)
        for j, a in enumerate(problem.activities)
        if a.planned_start is not None and not (a.progress or a.fixed or a.as_late_as_possible)
    }
