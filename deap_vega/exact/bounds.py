"""What plain arithmetic proves: a lower bound, and the simplest reasons for having no schedule."""

from itertools import pairwise

import numpy as np

from deap_vega.kernels.arrays import Floats, Ints, Longs
from deap_vega.problem.problem import Problem


def least(problem: Problem, table: Longs) -> Longs:
    """For each activity, the least entry of a per-mode table."""
    return np.minimum.reduceat(table, problem.arrays.first_mode[:-1])


def least_modes(problem: Problem, values: Floats) -> Ints:
    """For each activity, the first of its modes with the least value."""
    first = problem.arrays.first_mode[:-1]
    lowest = np.repeat(np.minimum.reduceat(values, first), problem.mode_counts)
    winners = np.flatnonzero(values == lowest)
    modes: Ints = (winners[np.searchsorted(winners, first)] - first).astype(np.int32)
    return modes


def least_makespan(problem: Problem) -> int:
    """The longest chain of links, or the time that the busiest resource needs for its work."""
    arrays = problem.arrays
    bound = max(problem.earliest[1])
    work = least(problem, problem.work)
    times = [*arrays.step_time.tolist(), arrays.horizon]
    for own, capacities in zip(work.T.tolist(), arrays.step_capacity.T.tolist(), strict=True):
        left = sum(own)
        for (first, end), capacity in zip(pairwise(times), capacities, strict=True):
            if 0 < left <= capacity * (end - first):
                bound = max(bound, first - (-left // capacity))
            left -= capacity * (end - first)
    return bound


def simple_bound(problem: Problem) -> int:
    cheapest = int(least(problem, problem.arrays.cost).sum())
    return cheapest + problem.arrays.period_cost * least_makespan(problem)


def simple_obstacles(problem: Problem) -> list[str]:
    """Budgets that even the leanest modes overdraw, and latest finishes that links rule out."""
    needs = least(problem, problem.arrays.use).sum(axis=0).tolist()
    reasons = [
        f"{budget.name}: the leanest modes need {need}, there are {budget.capacity}"
        for budget, need in zip(problem.budgets, needs, strict=True)
        if budget.capacity is not None and need > budget.capacity
    ]
    for activity, finish in zip(problem.activities, problem.earliest[1], strict=True):
        if activity.latest_finish is not None and finish > activity.latest_finish:
            due, soonest = map(problem.project.finish_text, (activity.latest_finish, finish))
            cause = f"latest finish {due}, it cannot finish before {soonest}"
            reasons.append(f"activity {activity.id}: {cause}")
    return reasons
