"""The check that every returned schedule passes. It shares no code with any decoder."""

from collections.abc import Iterator
from itertools import pairwise

from deap_vega.model.parts import Activity, Resource, repeated
from deap_vega.model.project import Project
from deap_vega.model.schedule import Schedule

_VERBS = {"S": "starts", "F": "finishes"}


def check(project: Project, schedule: Schedule, deadline: int | None = None) -> list[str]:
    """Name each way in which a schedule breaks the project's rules. Empty means that it holds.

    `deadline` replaces the project's own.
    """
    violations = list(_listing_faults(project, schedule))
    # What is listed properly is still checked, so that one typo hides nothing else.
    known = Schedule(
        schedule[a.id]
        for a in project.activities
        if a.id in schedule and a.mode(schedule[a.id].mode)
    )
    for placement, mode in known.modes(project):
        if placement.finish - placement.start != mode.duration:
            violations.append(
                f"activity {placement.id} runs from {placement.start} to {placement.finish}, "
                f"but mode {mode.name} lasts {mode.duration}"
            )
        violations += _timing_faults(project.activity(placement.id), known)
    for name, load in known.load_steps(project).items():
        violations += _overloads(project.resource(name), load)
    for name, used in known.totals(project).items():
        capacity = project.resource(name).capacity
        if capacity is not None and used > capacity:
            violations.append(f"{name}: the modes use {used}, there are {capacity}")
    deadline = project.deadline if deadline is None else deadline
    if deadline is not None and schedule.makespan > deadline:
        violations.append(f"the finish is {schedule.makespan}, after the deadline {deadline}")
    return violations


def _listing_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    ids = {activity.id for activity in project.activities}
    for id in repeated(placement.id for placement in schedule):
        yield f"activity {id} is scheduled more than once"
    for placement in schedule:
        if placement.id not in ids:
            yield f"activity {placement.id} is not in the project"
        elif project.activity(placement.id).mode(placement.mode) is None:
            yield f"activity {placement.id} has no mode {placement.mode}"
    for activity in project.activities:
        if activity.id not in schedule:
            yield f"activity {activity.id} is not scheduled"


def _timing_faults(activity: Activity, schedule: Schedule) -> Iterator[str]:
    own, who = schedule[activity.id], f"activity {activity.id}"
    if own.start < activity.earliest_start:
        yield f"{who} starts at {own.start}, before its earliest start {activity.earliest_start}"
    if activity.latest_finish is not None and own.finish > activity.latest_finish:
        yield f"{who} finishes at {own.finish}, after its latest finish {activity.latest_finish}"
    for link in activity.predecessors:
        if link.predecessor not in schedule:
            continue
        other = schedule[link.predecessor]
        source = other.finish if link.kind[0] == "F" else other.start
        target = own.finish if link.kind[1] == "F" else own.start
        if target < source + link.lag:
            yield (
                f"{who} {_VERBS[link.kind[1]]} at {target}, but {other.id} {_VERBS[link.kind[0]]} "
                f"at {source} and their link ({link.kind}{link.lag:+d}) needs {source + link.lag}"
            )


def _overloads(resource: Resource, load_steps: list[tuple[int, int]]) -> Iterator[str]:
    loads, capacities = dict(load_steps), dict(resource.capacity_steps())
    load, capacity = 0, resource.capacity
    for first, after in pairwise(sorted(loads.keys() | capacities.keys())):
        load, capacity = loads.get(first, load), capacities.get(first, capacity)
        if capacity is not None and load > capacity:
            when = f"period {first}" if after == first + 1 else f"periods {first} to {after - 1}"
            yield f"{resource.name}: {load} in use in {when}, there are {capacity}"
