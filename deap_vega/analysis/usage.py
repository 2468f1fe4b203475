"""How much of each resource a schedule uses, beside how much there is."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from deap_vega.model import Mode, Project, Resource
from deap_vega.model.schedule import running_total
from deap_vega.model.timing import Span
from deap_vega.model.values import Number

_MOST_DRAWN = 1000  # steps: about one for each pixel


class Step(NamedTuple):
    """From time `first` on the clock until the next step. A capacity of None is unlimited."""

    first: Number
    load: Number
    capacity: Number | None


@dataclass(frozen=True)
class Usage:
    """A resource over time: a renewable's remaining work, or what a budget has given so far.

    `total` is what is paid for, finished work included: unit-periods, or units of a budget.
    `share` is the part that is used of all there is until the finish, if that is limited.
    """

    resource: Resource
    steps: list[Step]
    total: Number = 0
    share: float | None = None

    @cached_property
    def peak(self) -> Number:
        return max(step.load for step in self.steps)

    def before(self, time: Number) -> int:
        """The index of the step that runs up to a time: -1 at time 0."""
        return bisect_left(self.steps, time, key=lambda step: step.first) - 1

    def outline(self, end: Number) -> list[Step]:
        """The steps to draw up to `end`, closed by one there. Crowded ones merge to their peak."""
        steps = self.steps[: self.before(end) + 1]
        if len(steps) > _MOST_DRAWN:
            columns = groupby(steps, lambda step: step.first * _MOST_DRAWN // end)
            steps = [kept for _, column in columns for kept in _peak_and_last(list(column))]
        return [*steps, steps[-1]._replace(first=end)]


def usages(
    project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]
) -> dict[str, Usage]:
    """The use of every resource, by name, in the project's order."""
    changes: dict[str, dict[Number, Number]] = defaultdict(lambda: defaultdict(int, {0: 0}))
    paid: dict[str, Number] = defaultdict(int)
    for id, mode in modes.items():
        for name, amount in project.paid_amounts(mode).items():
            paid[name] += amount
        for name, amount in mode.demands.items():
            if not project.resource(name).renewable:
                changes[name][spans[id].start] += amount
            elif spans[id].resume < spans[id].finish:
                changes[name][spans[id].resume] += amount
                changes[name][spans[id].finish] -= amount
    window = project.status_time, max(span.finish for span in spans.values())
    period, found = cache(project.clock.period), {}
    for resource in project.resources:
        steps = list(_steps(project, resource, changes[resource.name]))
        share = _share(resource, steps, window, period)
        found[resource.name] = Usage(resource, steps, paid[resource.name], share)
    return found


def _steps(project: Project, resource: Resource, changes: dict[Number, Number]) -> Iterator[Step]:
    capacities = dict(project.capacity_steps(resource))
    capacity = resource.capacity
    for first, load in running_total(dict.fromkeys(capacities, 0) | changes):
        capacity = capacities.get(first, capacity)
        yield Step(first, load, capacity)


def _share(
    resource: Resource,
    steps: list[Step],
    window: tuple[Number, Number],
    period: Callable[[Number], Number],
) -> float | None:
    if not resource.renewable:
        return float(steps[-1].load / resource.capacity) if resource.capacity else None
    used = offered = 0.0
    for step, after in pairwise([*steps, Step(window[1], 0, None)]):
        first, end = max(step.first, window[0]), min(after.first, window[1])
        if first < end:
            if step.capacity is None:
                return None
            length = float(period(end)) - float(period(first))
            used += length * min(step.load, step.capacity)
            offered += length * step.capacity
    return used / offered if offered else None


def _peak_and_last(column: list[Step]) -> list[Step]:
    # The last step may run on far beyond the column, so it keeps its own height.
    if len(column) <= 2:
        return column
    peak = max(column[:-1], key=lambda step: step.load)
    return [peak._replace(first=column[0].first), column[-1]]
