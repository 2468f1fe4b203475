"""Where a schedule uses more of a renewable resource than there is."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from deap_vega.model.project import Project
from deap_vega.model.resources import Resource
from deap_vega.model.schedule import Schedule
from deap_vega.model.timing import Span
from deap_vega.model.values import Number


class Overload(NamedTuple):
    """A stretch of time on the project's clock, and the activities that are at work in it.

    It is `curable` if a movable activity has a part in it, other than by taking all of a resource
    that is not strict. `check` refuses those, and the others are reported.
    """

    resource: str
    first: Number
    end: Number
    load: Number
    capacity: Number
    ids: tuple[str, ...]
    curable: bool


def overloads(
    project: Project, schedule: Schedule, spans: Mapping[str, Span]
) -> Iterator[Overload]:
    """By resource and then by time. `spans` are the schedule's own."""
    users: dict[str, dict[str, Number]] = defaultdict(dict)
    for placement, mode in schedule.modes(project):
        if spans[placement.id].resume < spans[placement.id].finish:
            for name, amount in mode.demands.items():
                users[name][placement.id] = amount
    for resource in project.resources:
        if resource.renewable and (resource.capacity is not None or resource.availability):
            yield from _sweep(project, resource, users[resource.name], spans)


def _sweep(
    project: Project, resource: Resource, demands: Mapping[str, Number], spans: Mapping[str, Span]
) -> Iterator[Overload]:
    events: dict[Number, list[str]] = defaultdict(list)
    for id in demands:
        events[spans[id].resume].append(id)
        events[spans[id].finish].append(id)
    capacities = dict(project.capacity_steps(resource))
    active: dict[str, Number] = {}
    load: Number = 0
    capacity = resource.capacity
    for first, end in pairwise(sorted(events.keys() | capacities.keys())):
        capacity = capacities.get(first, capacity)
        for id in events.get(first, ()):
            load += -active.pop(id) if id in active else active.setdefault(id, demands[id])
        if capacity is not None and load > capacity:
            alone = len(active) == 1 and capacity > 0 and not resource.strict
            curable = not alone and any(id not in project.fixed for id in active)
            yield Overload(resource.name, first, end, load, capacity, tuple(active), curable)
