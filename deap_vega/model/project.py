"""A whole project, checked once so that nothing after it has to."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from deap_vega.model import limits, timing, validation
from deap_vega.model.activities import Activity, Link, Phase
from deap_vega.model.calendar import Calendar
from deap_vega.model.clock import Clock
from deap_vega.model.errors import InputError
from deap_vega.model.logic import peak_capacities, shortage
from deap_vega.model.modes import Mode
from deap_vega.model.outline import Outline
from deap_vega.model.resources import Resource, Steps
from deap_vega.model.source import Source
from deap_vega.model.timing import Span, Target
from deap_vega.model.values import (
    AnyMoment,
    Moment,
    Money,
    Number,
    freeze,
    moment_text,
    money,
    number_text,
    optional_moment,
    price,
    round_money,
    text,
    to_decimal,
)


@dataclass(frozen=True, init=False, repr=False)
class Project:
    """Activities and resources, with the calendar, deadline and period cost that go with them.

    No remaining work is done before `status_date`; as a day, that is the last one reported. A
    reader fills in `warnings` (what may change the answer), `unused` (what else it left out) and
    `source`. They do not count when projects are compared.
    """

    activities: tuple[Activity, ...]
    resources: tuple[Resource, ...]
    name: str
    calendar: Calendar | None
    deadline: Moment | None
    period_cost: Decimal | None
    phases: tuple[Phase, ...]
    status_date: Moment | None
    warnings: tuple[str, ...] = field(compare=False)
    unused: tuple[str, ...] = field(compare=False)
    source: Source | None = field(compare=False)

    def __init__(
        self,
        activities: Iterable[Activity],
        resources: Iterable[Resource] = (),
        *,
        name: str = "",
        calendar: Calendar | None = None,
        deadline: AnyMoment | None = None,
        period_cost: Money | None = None,
        phases: Iterable[Phase] = (),
        status_date: AnyMoment | None = None,
        warnings: Iterable[str] = (),
        unused: Iterable[str] = (),
        source: Source | None = None,
    ) -> None:
        freeze(
            self,
            activities=tuple(activities),
            resources=tuple(resources),
            name=text(name, "the project's name"),
            calendar=calendar,
            deadline=optional_moment(deadline, "deadline"),
            period_cost=None if period_cost is None else money(period_cost, "period cost"),
            phases=tuple(phases),
            status_date=optional_moment(status_date, "status date"),
            warnings=tuple(text(warning, "a warning") for warning in warnings),
            unused=tuple(text(item, "what is unused") for item in unused),
            source=source,
        )
        for stage in self._fault_stages():  # each relies on the one before it
            if faults := list(stage):
                raise InputError(*faults)

    def __repr__(self) -> str:
        sizes = f"{len(self.activities)} activities, {len(self.resources)} resources"
        return f"<Project {self.name!r}: {sizes}>"

    def activity(self, id: str) -> Activity:
        return self._activities[id]

    def resource(self, name: str) -> Resource:
        return self._resources[name]

    def paid_amounts(self, mode: Mode) -> dict[str, Number]:
        """What a mode pays for: unit-periods of each renewable, and units of each budget."""
        periods = self.clock.length(mode.duration, True) if mode.elapsed else mode.duration
        amounts = {
            name: amount * periods if self._resources[name].renewable else amount
            for name, amount in mode.demands.items()
        }
        return amounts | dict(mode.work) if mode.work else amounts

    def resource_costs(self, mode: Mode) -> dict[str, Decimal]:
        """What a mode spends on each resource that it uses, before rounding."""
        return {
            name: self._resources[name].unit_cost * amount.numerator / amount.denominator
            for name, amount in self.paid_amounts(mode).items()
        }

    def mode_cost(self, mode: Mode) -> Decimal:
        """Rounded to the cent, once."""
        spent = self.resource_costs(mode).values() if self._has_unit_costs else ()
        return round_money(sum(spent, mode.fixed_cost))

    def usable_modes(self, activity: Activity) -> list[Mode]:
        """The open modes that do not, on their own, exceed a renewable capacity."""
        modes = activity.open_modes
        return [mode for mode in modes if activity.fixed or shortage(mode, self._peaks) is None]

    def with_unit_costs(self, unit_costs: Mapping[str, Money]) -> "Project":
        """A copy in which the named resources have these prices."""
        known = ", ".join(self._resources) or "none"
        for name in unit_costs:
            if name not in self._resources:
                raise InputError(f"there is no resource {name} to price (there are: {known})")
        prices = {r.name: r.unit_cost for r in self.resources} | dict(unit_costs)
        priced = [replace(r, unit_cost=price(prices[r.name], r.name)) for r in self.resources]
        return replace(self, resources=tuple(priced))

    def without_capacities(self) -> "Project":
        """A copy in which every resource is unlimited, so that it gets its critical-path dates."""
        free = (replace(r, capacity=None, availability=()) for r in self.resources)
        warning = "Capacities were ignored, so resources may be overloaded."
        return replace(self, resources=tuple(free), warnings=(warning, *self.warnings))

    def finish_text(self, finish: Number) -> str:
        """A finish for a message: the period, with its date if there is a calendar."""
        period = number_text(finish)
        return f"{period} ({self.calendar.last_day(finish)})" if self.calendar else period

    def time_text(self, time: Number) -> str:
        """The same for a time on the project's clock."""
        clock = self.clock
        return moment_text(clock.finish_time(time)) if clock.timed else self.finish_text(time)

    def capacity_steps(self, resource: Resource) -> Steps:
        """A resource's capacity on the project's clock, as (first time, capacity) from 0 on."""
        return resource.capacity_steps(self.clock.available)

    def release(self, activity: Activity) -> Number:
        """The time before which none of a movable activity's remaining work is done."""
        return timing.release(activity, self.clock, self.status_time)

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.calendar, self.activities, self._given_links(), self.resources)

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.activities, self.phases, self.clock)

    @property
    def links(self) -> Mapping[str, tuple[Link, ...]]:
        """Each activity's links, with those of phases turned into links between activities."""
        return self.outline.links

    @cached_property
    def status_time(self) -> Number:
        return self.clock.at_finish(self.status_date or 0)

    @cached_property
    def fixed(self) -> Mapping[str, Span]:
        """The times of the activities that are finished, going on, or pinned."""
        own = (activity for activity in self.activities if activity.fixed)
        return {a.id: timing.fixed_span(a, self.clock, self.status_time) for a in own}

    @cached_property
    def targets(self) -> tuple[Target, ...]:
        return tuple(timing.targets(self.activities, self.links, self.fixed, self.clock))

    @cached_property
    def has_prices(self) -> bool:
        own = (a.late_cost or any(m.fixed_cost for m in a.modes) for a in self.activities)
        return any(own) or bool(self.period_cost) or self._has_unit_costs

    @cached_property
    def horizon(self) -> Number:
        """A time by which some best schedule is over: everything in a row, after every change."""
        clock, movable = self.clock, [a for a in self.activities if not a.fixed]
        total = max(
            0,
            clock.settled,
            *(clock.available(span)[1] for r in self.resources for span in r.availability),
            *(span.finish for span in self.fixed.values()),
            *map(self.release, movable),
        )
        for activity in movable:
            total += max(
                clock.longest_span(clock.calendar_of(activity, m), clock.duration(activity, m))
                for m in self.usable_modes(activity)
            )
            lags = (k for k in self.links[activity.id] if k.lag > 0 or (k.calendar and not k.lag))
            spans = (clock.longest_span(clock.lag_calendar(k), clock.lag(k) or 1) for k in lags)
            total += max(spans, default=0)
        return total

    @cached_property
    def greatest_cost(self) -> Decimal:
        """The cost with every activity in its dearest usable mode: the paper's B.

        Where lateness has a price, each activity is also as late as it can be.
        """
        dearest = (max(map(self.mode_cost, self.usable_modes(a))) for a in self.activities)
        late = (a.late_cost * math.ceil(self.horizon) for a in self.activities if a.late_cost)
        return sum(dearest, Decimal(0)) + sum(late)

    @cached_property
    def _activities(self) -> dict[str, Activity]:
        return {activity.id: activity for activity in self.activities}

    @cached_property
    def _resources(self) -> dict[str, Resource]:
        return {resource.name: resource for resource in self.resources}

    @cached_property
    def _peaks(self) -> dict[str, Number]:
        return peak_capacities(self.resources)

    @cached_property
    def _has_unit_costs(self) -> bool:
        return any(resource.unit_cost for resource in self.resources)

    def _given_links(self) -> Iterator[Link]:
        parts: list[Activity | Phase] = [*self.activities, *self.phases]
        return (link for part in parts for link in part.predecessors)

    def _fault_stages(self) -> Iterator[Iterable[str]]:
        activities, resources, phases = self.activities, self.resources, self.phases
        yield validation.size_faults(activities, resources, phases)
        yield validation.name_faults(activities, resources, phases)
        if self.calendar is None:
            moments = (self.status_date, self.deadline)
            yield validation.undated_faults(activities, resources, self._given_links(), moments)
        yield validation.outline_faults(activities, phases)
        yield validation.time_faults(activities, resources, self.clock)
        yield validation.logic_faults(activities, self.outline, self._peaks)
        yield self._total_faults()

    def _total_faults(self) -> Iterator[str]:
        if self.horizon > limits.MAX_PERIOD:
            yield (
                f"the horizon (all durations and lags in a row) is {to_decimal(self.horizon):,.0f} "
                f"periods, above the limit of {limits.MAX_PERIOD:,}"
            )
        if self.greatest_cost > limits.MAX_MONEY:
            yield (
                f"the dearest modes cost {self.greatest_cost:,} in all, "
                f"above the limit of {limits.MAX_MONEY:,}"
            )
