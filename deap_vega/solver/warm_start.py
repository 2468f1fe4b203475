"""Hosts from schedules: CP-SAT's, or an earlier run's, perhaps of an earlier project."""

import numpy as np

from deap_vega.evolution.evaluation import decode_all
from deap_vega.kernels.arrays import MODES, STARTS, Ints
from deap_vega.model import InputError, Placement, Schedule, check
from deap_vega.problem.problem import Problem, Solution


def as_genes(problem: Problem, modes: Ints, starts: Ints) -> Ints:
    """The host that lists the activities by their starts, as far as the links allow."""
    return np.array([problem.ordered(starts.tolist()), modes, starts], np.int32)


def left_justified(problem: Problem, solution: Solution) -> Solution:
    """CP-SAT leaves an activity with slack anywhere in it. Planners expect the earliest start."""
    genes = as_genes(problem, solution.modes, solution.starts)[None]
    if problem.is_feasible(decode_all(problem, genes).item()):
        early = problem.solution(genes[0, MODES], genes[0, STARTS])
        if early.value <= solution.value:  # with leads, the list may decode to something worse
            return early
    return solution


def adapt(problem: Problem, earlier: Schedule) -> tuple[Ints, Solution | None]:
    """A host that keeps what still applies, and the schedule itself if it still holds.

    A new activity takes its leanest mode, and is listed as early as its links allow.
    """
    if not any(activity.id in earlier for activity in problem.project.activities):
        raise InputError("the schedule to start from shares no activity with the project")
    p = problem.arrays
    modes, starts = problem.leanest_modes.copy(), np.zeros(problem.size, np.int32)
    for j, activity in enumerate(problem.project.activities, problem.offset):
        if activity.id in earlier:
            modes[j] = _likeliest_mode(problem, j, earlier[activity.id])
            starts[j] = min(max(earlier[activity.id].start, 0), p.horizon)
    schedule = problem.schedule(modes, starts)
    if problem.offset:  # the empty last activity follows all others
        starts[-1] = min(schedule.makespan, p.horizon)
    holds = schedule.makespan <= p.horizon and not check(
        problem.project, schedule, problem.goal.deadline
    )
    return as_genes(problem, modes, starts), problem.solution(modes, starts) if holds else None


def _likeliest_mode(problem: Problem, j: int, placement: Placement) -> int:
    """The mode of that name, or else one that takes as long, or else the leanest."""
    modes, duration = problem.modes[j], placement.finish - placement.start
    return max(
        range(len(modes)),
        key=lambda m: (
            modes[m].name == placement.mode,
            modes[m].duration == duration,
            m == problem.leanest_modes[j],
        ),
    )
