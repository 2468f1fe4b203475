"""A schedule: a mode and a time for each activity."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from deap_vega.model.activities import Activity
from deap_vega.model.calendar import Calendar
from deap_vega.model.clock import Clock
from deap_vega.model.errors import InputError
from deap_vega.model.modes import Mode
from deap_vega.model.project import Project
from deap_vega.model.timing import Span, Target
from deap_vega.model.values import Moment, Number, freeze, round_money, simplest
from deap_vega.model.work_calendar import to_instant


@dataclass(frozen=True)
class Placement:
    """An activity in a mode, from `start` up to but not including `finish`.

    Both are working periods of the project's calendar. A project with working hours, or with work
    outside that calendar, has the clock times too.
    """

    id: str
    mode: str
    start: Number
    finish: Number
    start_time: datetime | None = None
    finish_time: datetime | None = None

    def __repr__(self) -> str:
        given = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Placement({', '.join(given)})"

    def dates(self, calendar: Calendar) -> tuple[date, date]:
        """The first and the last day of work."""
        if self.start_time is None or self.finish_time is None:
            return calendar.dates(self.start, self.finish)
        before_midnight = max(self.finish_time - timedelta(seconds=1), self.start_time)
        return self.start_time.date(), before_midnight.date()


def place(
    project: Project, activity: Activity, mode: Mode, start: Number, finish: Number
) -> Placement:
    """From two times on the project's clock. Work under way keeps its actual start."""
    clock, progress = project.clock, activity.progress
    if progress:
        start = clock.at_start(progress.actual_start)
    periods = simplest(clock.period(start)), simplest(clock.period(finish))
    if not clock.timed:
        return Placement(activity.id, mode.name, *periods)
    first, last = clock.start_time(start), clock.finish_time(finish)
    if start == finish:  # a milestone closes the day before, unless a date of its own holds it
        own = activity.earliest_start if activity.pinned is None else activity.pinned
        first = last = _as_given(own, clock, first) if clock.at_start(own) == start else last
    if progress:
        first = _as_given(progress.actual_start, clock, first)
        last = max(_as_given(progress.actual_finish, clock, last), first)
    return Placement(activity.id, mode.name, *periods, first, last)


def _as_given(moment: Moment | None, clock: Clock, default: datetime) -> datetime:
    return (
        moment if isinstance(moment, datetime) and to_instant(moment) >= clock.origin else default
    )


@dataclass(frozen=True, init=False)
class Schedule:
    """Placements, which can be iterated or looked up by id. `check` says whether they hold."""

    placements: tuple[Placement, ...]

    def __init__(self, placements: Iterable[Placement]) -> None:
        freeze(self, placements=tuple(placements))

    def __iter__(self) -> Iterator[Placement]:
        return iter(self.placements)

    def __len__(self) -> int:
        return len(self.placements)

    def __getitem__(self, id: str) -> Placement:
        return self._by_id[id]

    def __contains__(self, id: object) -> bool:
        return id in self._by_id

    @cached_property
    def makespan(self) -> Number:
        return max((placement.finish for placement in self), default=0)

    def finish_date(self, calendar: Calendar) -> date:
        """The last day of work."""
        timed = [placement for placement in self if placement.finish_time]
        return max((p.dates(calendar)[1] for p in timed), default=calendar.last_day(self.makespan))

    def modes(self, project: Project) -> Iterator[tuple[Placement, Mode]]:
        """Each placement with the project's mode that it names."""
        for placement in self:
            mode = project.activity(placement.id).mode(placement.mode)
            if mode is None:
                raise InputError(f"activity {placement.id} has no mode {placement.mode}")
            yield placement, mode

    def spans(self, project: Project) -> dict[str, Span]:
        """Each activity's times on the project's clock. Work them out once: this is not cached."""
        return {p.id: _span(project, p, mode) for p, mode in self.modes(project)}

    def misses(self, project: Project) -> Iterator[tuple[Target, Number]]:
        """Each due date that is missed, and each link into a fixed activity that is broken.

        With each comes the time that passes it.
        """
        for target in project.targets:
            start, finish = _times(project.clock, self[target.id])
            if (time := start if target.on_start else finish) > target.time:
                yield target, time

    def lateness(self, project: Project) -> Number:
        """The total that is minimised before the objective: all lateness that has no price."""
        return sum(target.weight * (time - target.time) for target, time in self.misses(project))

    def late_cost(self, project: Project) -> Number:
        period = project.clock.period
        return sum(
            Fraction(target.late_cost or 0) * (period(time) - period(target.time))
            for target, time in self.misses(project)
        )

    def exact_cost(self, project: Project) -> Fraction:
        modes = sum((project.mode_cost(mode) for _, mode in self.modes(project)), Decimal(0))
        return Fraction(modes) + self.late_cost(project)

    def cost(self, project: Project) -> Decimal:
        """Of the modes, and of any lateness that has a price."""
        return round_money(self.exact_cost(project))

    def load_steps(self, project: Project) -> dict[str, list[tuple[Number, Number]]]:
        """For each renewable resource, its use by the remaining work, as (first time, amount)."""
        changes: dict[str, dict[Number, Number]] = {
            r.name: defaultdict(int, {0: 0}) for r in project.resources if r.renewable
        }
        for placement, mode in self.modes(project):
            _, resume, finish = _span(project, placement, mode)
            for name in mode.demands.keys() & changes.keys():
                changes[name][resume] += mode.demands[name]
                changes[name][finish] -= mode.demands[name]
        return {name: running_total(change) for name, change in changes.items()}

    def totals(self, project: Project) -> dict[str, Number]:
        """For each nonrenewable resource, how much of it is used."""
        used: dict[str, Number] = {r.name: 0 for r in project.resources if not r.renewable}
        for _, mode in self.modes(project):
            for name in mode.demands.keys() & used.keys():
                used[name] += mode.demands[name]
        return used

    @cached_property
    def _by_id(self) -> dict[str, Placement]:
        return {placement.id: placement for placement in self}


def _times(clock: Clock, placement: Placement) -> tuple[Number, Number]:
    if not clock.uneven:
        return placement.start, placement.finish
    finish = clock.at_finish(placement.finish_time or placement.finish)
    if placement.start_time is None and placement.start == placement.finish:
        return finish, finish
    return clock.at_start(placement.start_time or placement.start), finish


def _span(project: Project, placement: Placement, mode: Mode) -> Span:
    clock, activity = project.clock, project.activity(placement.id)
    start, finish = _times(clock, placement)
    if activity.progress is None:
        return Span(start, start, finish)
    calendar, remaining = clock.calendar_of(activity, mode), clock.duration(activity, mode)
    return Span(start, clock.after(calendar, finish, -remaining), finish)


def running_total(changes: dict[Number, Number]) -> list[tuple[Number, Number]]:
    times = sorted(changes)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))
