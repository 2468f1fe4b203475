"""Among equally good schedules, the one that moves the planner's own dates least."""

from collections.abc import Callable

import numpy as np

from deap_vega.islands.settings import Settings
from deap_vega.kernels.arrays import MODES, STARTS, Ints
from deap_vega.kernels.stability import UNPLANNED, reduce_moves
from deap_vega.problem.problem import Problem, Solution
from deap_vega.problem.warm_start import as_genes
from deap_vega.problem.warm_up import make_ready

_PASSES = 300  # for each activity, at the most
_PLACEMENTS = 1_000_000  # for each second of the time limit: about a tenth of that time
_PLACEMENTS_AT_ONCE = 200_000
_ROUNDING = 2.0**-50  # of a fitness. The exact value is compared afterwards


def least_change(
    problem: Problem, best: Solution, settings: Settings, stopped: Callable[[], bool]
) -> Solution:
    """The effort is a count, so that a run that a count limits stays repeatable."""
    planned = _planned_starts(problem)
    if not problem.renewables or (planned == UNPLANNED).all():
        return best
    p, size = problem.arrays, problem.size
    passes = min(_PASSES * size, int(_PLACEMENTS * (settings.time_limit or 1) / size))
    genes, at_once = as_genes(problem, best.modes, best.starts), _PLACEMENTS_AT_ONCE // size + 1
    value, period = best.value / p.unit * (1 + _ROUNDING), problem.ticks.per_period
    # Only plans that have dates wait for this kernel to be compiled.
    make_ready(
        [reduce_moves],
        lambda: reduce_moves(p, problem.scratch, genes, value, planned, period, 0, 0),
    )
    for done in range(0, passes, at_once):
        if stopped():
            break
        count, seed = min(at_once, passes - done), settings.seed + done
        reduce_moves(p, problem.scratch, genes, value, planned, period, count, seed)
    found = problem.solution(genes[MODES], genes[STARTS])
    return found if found.value <= best.value else best


def _planned_starts(problem: Problem) -> Ints:
    at_start, horizon = problem.project.clock.at_start, problem.arrays.horizon
    starts = (
        UNPLANNED
        if a.planned_start is None or a.progress or a.fixed or a.as_late_as_possible
        else min(problem.ticks.of(at_start(a.planned_start)), horizon)
        for a in problem.activities
    )
    return np.fromiter(starts, np.int32)
