"""The activities that drive the finish: the chain of waits that leads up to it.

An activity waits for whatever keeps it from starting one period sooner: a link with no slack, a
resource that is full until others release it, a capacity that is yet to rise, or its earliest
start. The links alone would miss most of this in a project that is short of resources.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from deap_vega.analysis.usage import Usage
from deap_vega.model import Activity, Mode, Project, Schedule


class _Release(NamedTuple):
    """A resource handed on at a moment. As a node of its own, it keeps the graph linear in size."""

    resource: str
    time: int


# An activity's id, a release, or None for what no activity can change: dates and capacities.
_Node = str | _Release | None
_Waits = dict[_Node, list[tuple[_Node, str]]]
_MOST_NAMED = 3


def finish_drivers(
    project: Project, schedule: Schedule, usages: Mapping[str, Usage]
) -> dict[str, str]:
    """For the id of each activity that drives the finish, what it waits for, in words."""
    waits = _waits(project, schedule, usages)
    # A capacity can rise at a moment when nothing is released.
    causes = {n: [c for c, _ in held if c is None or c in waits] for n, held in waits.items()}
    effects: dict[_Node, list[_Node]] = defaultdict(list)
    for node, held_by in causes.items():
        for cause in held_by:
            effects[cause].append(node)
    chain = _reach((p.id for p in schedule if p.finish == schedule.makespan), causes)
    # A chain that begins in thin air could move earlier as a whole, so it counts only if there
    # is no other.
    chain = (chain & _reach([None], effects)) or chain
    names: dict[_Node, str] = {
        node: _some(words for cause, words in waits[node] if cause in chain)
        for node in chain
        if isinstance(node, _Release)
    }
    return {
        node: "; ".join(w + names.get(c, "") for c, w in waits[node] if c in chain) or "nothing"
        for node in chain
        if isinstance(node, str)
    }


def _waits(project: Project, schedule: Schedule, usages: Mapping[str, Usage]) -> _Waits:
    waits: _Waits = defaultdict(list)
    for placement, mode in schedule.modes(project):
        waits[placement.id] += _timing_waits(project.activity(placement.id), schedule)
        if mode.duration:
            waits[placement.id] += _resource_waits(mode, placement.start, usages)
            for name in mode.demands:
                waits[_Release(name, placement.finish)].append((placement.id, placement.id))
    return waits


def _timing_waits(activity: Activity, schedule: Schedule) -> Iterator[tuple[_Node, str]]:
    own = schedule[activity.id]
    if own.start == activity.earliest_start:
        yield None, "its earliest start" if own.start else "the project's start"
    for link in activity.predecessors:
        other = schedule[link.predecessor]
        source = other.finish if link.kind[0] == "F" else other.start
        if source + link.lag == (own.finish if link.kind[1] == "F" else own.start):
            yield other.id, str(link)


def _resource_waits(
    mode: Mode, start: int, usages: Mapping[str, Usage]
) -> Iterator[tuple[_Node, str]]:
    for name, demand in mode.demands.items():
        if start == 0 or not usages[name].resource.renewable:
            continue
        _, load, capacity = usages[name].at(start - 1)
        if capacity is None or load + demand <= capacity:
            continue
        if demand <= capacity:
            yield _Release(name, start), f"{name} from "
        later = usages[name].at(start).capacity
        if later is None or later > capacity:
            yield None, f"{name} to be available"


def _reach(roots: Iterable[_Node], arcs: Mapping[_Node, list[_Node]]) -> set[_Node]:
    found = set(roots)
    pending = list(found)
    while pending:
        fresh = set(arcs.get(pending.pop(), ())) - found
        found |= fresh
        pending += fresh
    return found


def _some(ids: Iterable[str]) -> str:
    listed = list(ids)
    more = f" and {len(listed) - _MOST_NAMED} more" if len(listed) > _MOST_NAMED else ""
    return ", ".join(listed[:_MOST_NAMED]) + more
