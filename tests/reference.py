"""Slow, plain versions of what the kernels and the exact model do, from the model alone."""

from collections import Counter
from itertools import product

from deap_vega.model import Placement, Schedule


def capacity(resource, period):
    for span in resource.availability:
        if span.first <= period <= span.last:
            return span.capacity
    return resource.capacity


def fits(project, load, mode, start):
    for name, amount in mode.demands.items():
        resource = project.resource(name)
        for period in range(start, start + mode.duration) if resource.renewable else ():
            limit = capacity(resource, period)
            if limit is not None and load[name, period] + amount > limit:
                return False
    return True


def book(project, load, mode, start, sign=1):
    for name, amount in mode.demands.items():
        if project.resource(name).renewable:
            for period in range(start, start + mode.duration):
                load[name, period] += sign * amount


def ready(activity, mode, placed):
    start = activity.earliest_start
    for link in activity.predecessors:
        other = placed[link.predecessor]
        time = (other.finish if link.kind[0] == "F" else other.start) + link.lag
        start = max(start, time - mode.duration if link.kind[1] == "F" else time)
    return start


def serial_schedule(project, listed):
    """Decode (activity, mode) pairs in order. None if one of them fits nowhere."""
    load, placed = Counter(), {}
    for activity, mode in listed:
        start = ready(activity, mode, placed)
        while not fits(project, load, mode, start):
            start += 1
            if start > project.horizon:
                return None
        book(project, load, mode, start)
        placed[activity.id] = Placement(activity.id, mode.name, start, start + mode.duration)
    return Schedule(placed[activity.id] for activity in project.activities)


def listed(problem, activity_list, modes):
    """A host as (activity, mode) pairs, without the empty activities that were added."""
    own = range(problem.offset, problem.size - problem.offset)
    return [(problem.activities[j], problem.modes[j][modes[j]]) for j in activity_list if j in own]


def excess(project, modes):
    return sum(
        max(sum(mode.demands.get(r.name, 0) for mode in modes) - r.capacity, 0)
        for r in project.resources
        if not r.renewable and r.capacity is not None
    )


def least_costs(project):
    """By trying every mode and every start: {makespan: least cost} of all undominated schedules."""
    order = []
    while len(order) < len(project.activities):
        done = {activity.id for activity in order}
        order += [
            a
            for a in project.activities
            if a.id not in done and all(link.predecessor in done for link in a.predecessors)
        ]
    # Wider than the project's own horizon, which is one of the things under test.
    limit, curve = project.horizon + 3, {}
    choices = [m for m in product(*(a.modes for a in order)) if not excess(project, m)]
    for modes in sorted(choices, key=lambda modes: sum(map(project.mode_cost, modes))):
        cost = sum(map(project.mode_cost, modes))
        while (
            limit >= 0
            and (end := _finish_by(project, list(zip(order, modes, strict=True)), limit))
            is not None
        ):
            curve = {m: c for m, c in curve.items() if c < cost} | {end: cost}
            limit = end - 1
    return dict(sorted(curve.items()))


def _finish_by(project, pairs, limit):
    load, placed = Counter(), {}

    def extend(rest):
        if not rest:
            return max(placement.finish for placement in placed.values())
        activity, mode = rest[0]
        due = limit if activity.latest_finish is None else min(limit, activity.latest_finish)
        for start in range(ready(activity, mode, placed), due - mode.duration + 1):
            if fits(project, load, mode, start):
                placed[activity.id] = Placement(
                    activity.id, mode.name, start, start + mode.duration
                )
                book(project, load, mode, start)
                end = extend(rest[1:])
                book(project, load, mode, start, -1)
                if end is not None:
                    return end
        return None

    return extend(pairs)


def optimum(curve, goal):
    """The best objective on a curve from `least_costs`, or None if nothing meets the deadline."""
    allowed = (m for m in curve if goal.deadline is None or m <= goal.deadline)
    return min((goal.value(curve[m], m) for m in allowed), default=None)
