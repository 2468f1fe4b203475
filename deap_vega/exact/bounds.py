"""What plain arithmetic proves: a lower bound, and the simplest reasons for having no schedule."""

import heapq
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from deap_vega.kernels.arrays import FROM_START, TO_FINISH, Floats, Ints, Longs
from deap_vega.model.values import number_text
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
    bound = max(problem.earliest[1])
    work = least(problem, problem.work).sum(axis=0, dtype=object)
    for limit, left in zip(problem.renewables, work, strict=True):
        for (first, capacity), (end, _) in pairwise([*limit.steps, (problem.arrays.horizon, 0)]):
            if 0 < left <= capacity * (end - first):
                bound = max(bound, first - (-left // capacity))
            left -= capacity * (end - first)
    return bound


def bottleneck_makespan(problem: Problem) -> int:
    """The same, but a resource's work also waits for links, and has other work to follow it."""
    return max([least_makespan(problem), *_one_machine_bounds(problem)])


def objective_bound(problem: Problem, makespan: int) -> int:
    """The value of the cheapest modes, with a makespan that cannot be beaten."""
    return int(least(problem, problem.arrays.cost).sum()) + problem.time_value(makespan)


def simple_obstacles(problem: Problem) -> list[str]:
    """Budgets that even the leanest modes overdraw, and latest finishes that links rule out."""
    reasons, project = [], problem.project
    for budget in (limit.resource for limit in problem.budgets):
        need = sum(min(mode.demands.get(budget.name, 0) for mode in own) for own in problem.modes)
        if budget.capacity is not None and need > budget.capacity:
            amounts = f"{number_text(need)}, there are {number_text(budget.capacity)}"
            reasons.append(f"{budget.name}: the leanest modes need {amounts}")
    for activity, *times in zip(problem.activities, problem.due, problem.earliest[1], strict=True):
        if times[1] > times[0]:
            due, soonest = (project.time_text(problem.ticks.time(time)) for time in times)
            cause = f"latest finish {due}, it cannot finish before {soonest}"
            reasons.append(f"activity {activity.id}: {cause}")
    return reasons


def _one_machine_bounds(problem: Problem) -> Iterator[int]:
    """Each resource as one machine whose jobs may be interrupted.

    It works through all of the work at full capacity, or else does one at a time of the activities
    that need more than half of it.
    """
    p, heads, tails = problem.arrays, problem.earliest[0], _tails(problem)
    alone = (2 * p.demand.astype(np.int64) > problem.peaks) * p.duration.astype(np.int64)[:, None]
    for table, speeds in ((problem.work, problem.peaks.tolist()), (alone, [1] * len(alone.T))):
        for work, speed in zip(least(problem, table).T, speeds, strict=True):
            jobs = np.flatnonzero(work).tolist() if speed else []
            sizes = work[jobs].tolist()
            timed = (
                (heads[j] * speed, size, tails[j] * speed)
                for j, size in zip(jobs, sizes, strict=True)
            )
            yield -(-_jackson(timed) // max(speed, 1))
            calendars = {length.calendar for j in jobs for length in problem.lengths[j]}
            if len(calendars) == 1 and (number := calendars.pop()):  # all pause together
                own = problem.ticks.calendars[number]
                worked = (
                    (own.worked(heads[j]) * speed, n, 0) for j, n in zip(jobs, sizes, strict=True)
                )
                yield own.after(0, -(-_jackson(worked) // speed)) + min(tails[j] for j in jobs)


def _jackson(jobs: Iterable[tuple[int, int, int]]) -> int:
    """Jackson's preemptive schedule: the least makespan of (head, size, tail) jobs."""
    waiting = sorted(jobs, reverse=True)
    ready: list[tuple[int, int]] = []
    now = makespan = 0
    while waiting or ready:
        now = now if ready else max(now, waiting[-1][0])
        while waiting and waiting[-1][0] <= now:
            _, size, tail = waiting.pop()
            heapq.heappush(ready, (-tail, size))
        urgency, size = heapq.heappop(ready)
        done = min(size, waiting[-1][0] - now) if waiting else size
        now += done
        if done < size:
            heapq.heappush(ready, (urgency, size - done))
        else:
            makespan = max(makespan, now - urgency)
    return makespan


def _tails(problem: Problem) -> list[int]:
    """For each activity, the least time from its finish to the project's."""
    from_start, from_finish = [0] * problem.size, [0] * problem.size
    for j in reversed(problem.order):
        durations, calendars = zip(*problem.lengths[j], strict=True)
        if not any(calendars):
            from_finish[j] = max(from_finish[j], from_start[j] - max(durations))
        from_start[j] = max(from_start[j], from_finish[j] + min(durations))
        for edge in filter(problem.holds_in_ticks, problem.incoming[j]):
            tails = from_start if edge.kind & FROM_START else from_finish
            own = (from_finish if edge.kind & TO_FINISH else from_start)[j]
            tails[edge.before] = max(tails[edge.before], own + edge.lag)
    return from_finish
