"""A whole project, checked once so that nothing after it has to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from deap_vega.model import limits
from deap_vega.model.calendar import Calendar
from deap_vega.model.errors import InputError
from deap_vega.model.logic import cycles, peak_capacities, shortage, unusable
from deap_vega.model.parts import Activity, Mode, Resource, freeze, repeated
from deap_vega.model.values import Money, money, text, whole


@dataclass(frozen=True, init=False, repr=False)
class Project:
    """Activities and resources, with the calendar, deadline and period cost that go with them."""

    activities: tuple[Activity, ...]
    resources: tuple[Resource, ...]
    name: str
    calendar: Calendar | None
    deadline: int | None
    period_cost: Decimal | None

    def __init__(
        self,
        activities: Iterable[Activity],
        resources: Iterable[Resource] = (),
        *,
        name: str = "",
        calendar: Calendar | None = None,
        deadline: int | None = None,
        period_cost: Money | None = None,
    ) -> None:
        freeze(
            self,
            activities=tuple(activities),
            resources=tuple(resources),
            name=text(name, "the project's name"),
            calendar=calendar,
            deadline=None if deadline is None else whole(deadline, "deadline", limits.MAX_PERIOD),
            period_cost=None if period_cost is None else money(period_cost, "period cost"),
        )
        # Each stage relies on the one before it.
        for stage in (_size_faults, _name_faults, _logic_faults, _total_faults):
            if faults := list(stage(self)):
                raise InputError(*faults)

    def __repr__(self) -> str:
        sizes = f"{len(self.activities)} activities, {len(self.resources)} resources"
        return f"<Project {self.name!r}: {sizes}>"

    def activity(self, id: str) -> Activity:
        return self._activities[id]

    def resource(self, name: str) -> Resource:
        return self._resources[name]

    def resource_costs(self, mode: Mode) -> dict[str, Decimal]:
        """What a mode spends on each resource that it uses."""
        costs = {}
        for name, amount in mode.demands.items():
            resource = self._resources[name]
            costs[name] = resource.unit_cost * amount * (mode.duration if resource.renewable else 1)
        return costs

    def mode_cost(self, mode: Mode) -> Decimal:
        return sum(self.resource_costs(mode).values(), mode.fixed_cost)

    def usable_modes(self, activity: Activity) -> list[Mode]:
        """The modes that do not, on their own, exceed a renewable capacity."""
        return [mode for mode in activity.modes if shortage(mode, self._peaks) is None]

    def with_unit_costs(self, unit_costs: Mapping[str, Money]) -> "Project":
        """A copy in which the named resources have these prices."""
        known = ", ".join(self._resources) or "none"
        for name in unit_costs:
            if name not in self._resources:
                raise InputError(f"there is no resource {name} to price (there are: {known})")
        prices = {r.name: r.unit_cost for r in self.resources} | dict(unit_costs)
        priced = [replace(r, unit_cost=money(prices[r.name], r.name)) for r in self.resources]
        return replace(self, resources=tuple(priced))

    def finish_text(self, finish: int) -> str:
        """A finish time for a message: the period, with its date if there is a calendar."""
        return f"{finish} ({self.calendar.last_day(finish)})" if self.calendar else str(finish)

    @cached_property
    def has_prices(self) -> bool:
        fixed = any(mode.fixed_cost for activity in self.activities for mode in activity.modes)
        return fixed or bool(self.period_cost) or any(r.unit_cost for r in self.resources)

    @cached_property
    def horizon(self) -> int:
        """A time by which some best schedule is over: everything in a row, after every change."""
        changes = [span.last + 1 for r in self.resources for span in r.availability]
        total = max(changes + [activity.earliest_start for activity in self.activities])
        for activity in self.activities:
            total += max(mode.duration for mode in self.usable_modes(activity))
            total += max([0, *(link.lag for link in activity.predecessors)])
        return total

    @cached_property
    def greatest_cost(self) -> Decimal:
        """The cost with every activity in its dearest usable mode: the paper's B."""
        dearest = (max(map(self.mode_cost, self.usable_modes(a))) for a in self.activities)
        return sum(dearest, Decimal(0))

    @cached_property
    def _activities(self) -> dict[str, Activity]:
        return {activity.id: activity for activity in self.activities}

    @cached_property
    def _resources(self) -> dict[str, Resource]:
        return {resource.name: resource for resource in self.resources}

    @cached_property
    def _peaks(self) -> dict[str, int]:
        return peak_capacities(self.resources)


def _size_faults(project: Project) -> Iterator[str]:
    activities, resources = project.activities, project.resources
    if not activities:
        yield "the project has no activities"
    for what, count, most in (
        ("activities", len(activities), limits.MAX_ACTIVITIES),
        ("resources", len(resources), limits.MAX_RESOURCES),
        ("links", sum(len(a.predecessors) for a in activities), limits.MAX_LINKS),
        (
            "modes x resources",
            sum(len(a.modes) for a in activities) * len(resources),
            limits.MAX_TABLE,
        ),
    ):
        if count > most:
            yield f"the project has {count:,} {what}, above the limit of {most:,}"


def _name_faults(project: Project) -> Iterator[str]:
    for id in repeated(activity.id for activity in project.activities):
        yield f"two activities have the id {id}"
    for name in repeated(resource.name for resource in project.resources):
        yield f"two resources are named {name}"
    for activity in project.activities:
        for link in activity.predecessors:
            if link.predecessor not in project._activities:
                yield f"activity {activity.id}: its predecessor {link.predecessor} does not exist"
        for name in dict.fromkeys(name for mode in activity.modes for name in mode.demands):
            if name not in project._resources:
                yield f"activity {activity.id}: the resource {name} does not exist"


def _logic_faults(project: Project) -> Iterator[str]:
    graph = {a.id: [link.predecessor for link in a.predecessors] for a in project.activities}
    for _, cause in cycles(graph):
        yield cause
    for activity in project.activities:
        if fault := unusable(activity.id, activity.modes, project._peaks):
            yield fault


def _total_faults(project: Project) -> Iterator[str]:
    if project.horizon > limits.MAX_PERIOD:
        yield (
            f"the horizon (all durations and lags in a row) is {project.horizon:,} periods, "
            f"above the limit of {limits.MAX_PERIOD:,}"
        )
    if project.greatest_cost > limits.MAX_MONEY:
        yield (
            f"the dearest modes cost {project.greatest_cost:,} in all, "
            f"above the limit of {limits.MAX_MONEY:,}"
        )
