"""Starting from an earlier schedule, which may be for an earlier version of the project."""

import numpy as np

from deap_vega.kernels.arrays import MODES, STARTS, Ints
from deap_vega.kernels.problem import Problem, Solution
from deap_vega.model import InputError, Schedule, check


def as_genes(problem: Problem, modes: Ints, starts: Ints) -> Ints:
    """The host that lists the activities by their starts, as far as the links allow."""
    return np.array([problem.ordered(starts.tolist()), modes, starts], np.int32)


def adapt(problem: Problem, earlier: Schedule) -> tuple[Ints, Solution | None]:
    """A host that keeps what still applies, and the schedule itself if it still holds.

    A new activity is listed as early as its links allow. A mode that has gone becomes the leanest.
    """
    kept = Schedule(earlier[a.id] for a in problem.project.activities if a.id in earlier)
    if not len(kept):
        raise InputError("the schedule to start from shares no activity with the project")
    modes, starts = problem.leanest_modes.copy(), np.zeros(problem.size, np.int32)
    for j, activity in enumerate(problem.project.activities, problem.offset):
        if activity.id in kept:
            placement, names = kept[activity.id], [mode.name for mode in problem.modes[j]]
            modes[j] = names.index(placement.mode) if placement.mode in names else modes[j]
            starts[j] = min(max(placement.start, 0), problem.arrays.horizon)
    genes = as_genes(problem, modes, starts)
    holds = not check(problem.project, problem.schedule(modes, starts), problem.goal.deadline)
    within = kept.makespan <= problem.arrays.horizon
    return genes, problem.solution(genes[MODES], genes[STARTS]) if holds and within else None
