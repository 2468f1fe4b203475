"""Hosts from schedules: CP-SAT's, or an earlier run's, perhaps of an earlier project."""

import numpy as np

from deap_vega.kernels.arrays import Ints
from deap_vega.model import InputError, Placement, Schedule, check
from deap_vega.problem.problem import Problem, Solution


def as_genes(problem: Problem, modes: Ints, starts: Ints) -> Ints:
    """The host that lists the activities by their starts, as far as the links allow."""
    return np.array([problem.ordered(starts.tolist()), modes, starts], np.int32)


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
            starts[j] = min(_start(problem, j, modes[j], earlier[activity.id]), p.horizon)
        if activity.fixed:
            starts[j] = problem.release[j]
    finish = max(problem.finishes(modes, starts))
    if problem.offset:  # the empty last activity follows all others
        starts[-1] = min(finish, p.horizon)
    holds = finish <= p.horizon and not check(
        problem.project, problem.schedule(modes, starts), problem.goal.limit
    )
    return as_genes(problem, modes, starts), problem.solution(modes, starts) if holds else None


def _start(problem: Problem, j: int, mode: int, placement: Placement) -> int:
    """In ticks. The project may have changed since, so clock times count before periods."""
    clock, (ticks, calendar) = problem.project.clock, problem.lengths[j][mode]
    start, finish = (
        problem.ticks.of(clock.at_start(time if time and clock.timed else max(period, 0)))
        for time, period in (
            (placement.start_time, placement.start),
            (placement.finish_time, placement.finish),
        )
    )
    if problem.activities[j].progress:
        start = max(problem.ticks.calendars[calendar].after(finish, -ticks), 0)
    return start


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
