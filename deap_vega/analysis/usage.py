"""How much of each resource a schedule uses, beside how much there is."""

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from deap_vega.model import Project, Resource, Schedule

_MOST_DRAWN = 1000  # steps: about one for each pixel


class Step(NamedTuple):
    """From period `first` until the next step. A capacity of None is unlimited."""

    first: int
    load: int
    capacity: int | None


@dataclass(frozen=True)
class Usage:
    """A resource over time. A budget's load is what the activities started so far have taken."""

    resource: Resource
    steps: list[Step]
    makespan: int

    def at(self, period: int) -> Step:
        return self.steps[bisect_right(self.steps, period, key=lambda step: step.first) - 1]

    @cached_property
    def peak(self) -> int:
        return max(step.load for step in self.steps)

    @cached_property
    def total(self) -> int:
        """The amount that is paid for: unit-periods of a renewable, units of a budget."""
        if not self.resource.renewable:
            return self.peak
        return sum(step.load * length for step, length in self._spans())

    @cached_property
    def share(self) -> float | None:
        """The part that is used of all there is until the finish, if that is limited."""
        offered = self.resource.capacity
        if self.resource.renewable:
            spans = self._spans()
            if any(step.capacity is None for step, _ in spans):
                return None
            offered = sum((step.capacity or 0) * length for step, length in spans)
        return self.total / offered if offered else None

    def outline(self, end: int) -> list[Step]:
        """The steps to draw up to `end`, closed by one there. Crowded ones merge to their peak."""
        steps = [step for step in self.steps if step.first < end]
        if len(steps) > _MOST_DRAWN:
            columns = groupby(steps, lambda step: step.first * _MOST_DRAWN // end)
            steps = [kept for _, column in columns for kept in _peak_and_last(list(column))]
        return [*steps, steps[-1]._replace(first=end)]

    def _spans(self) -> list[tuple[Step, int]]:
        steps = [step for step in self.steps if step.first < self.makespan]
        closed = pairwise([*steps, Step(self.makespan, 0, None)])
        return [(step, after.first - step.first) for step, after in closed]


def usages(project: Project, schedule: Schedule) -> dict[str, Usage]:
    """The use of every resource, by name, in the project's order."""
    loads = schedule.load_steps(project) | _budget_steps(project, schedule)
    return {
        resource.name: Usage(resource, _merge(loads[resource.name], resource), schedule.makespan)
        for resource in project.resources
    }


def _budget_steps(project: Project, schedule: Schedule) -> dict[str, list[tuple[int, int]]]:
    taken = {r.name: Counter({0: 0}) for r in project.resources if not r.renewable}
    for placement, mode in schedule.modes(project):
        for name in taken.keys() & mode.demands.keys():
            taken[name][placement.start] += mode.demands[name]
    steps = {}
    for name, amounts in taken.items():
        times = sorted(amounts)
        steps[name] = list(zip(times, accumulate(amounts[t] for t in times), strict=True))
    return steps


def _merge(load_steps: list[tuple[int, int]], resource: Resource) -> list[Step]:
    loads, capacities = dict(load_steps), dict(resource.capacity_steps())
    steps, load, capacity = [], 0, resource.capacity
    for first in sorted(loads.keys() | capacities.keys()):
        load, capacity = loads.get(first, load), capacities.get(first, capacity)
        steps.append(Step(first, load, capacity))
    return steps


def _peak_and_last(column: list[Step]) -> list[Step]:
    # The last step may run on far beyond the column, so it keeps its own height.
    if len(column) <= 2:
        return column
    peak = max(column[:-1], key=lambda step: step.load)
    return [peak._replace(first=column[0].first), column[-1]]
