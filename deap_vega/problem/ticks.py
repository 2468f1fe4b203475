"""A project's times as whole ticks: the longest step that measures every one of them."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from deap_vega.kernels.arrays import Longs
from deap_vega.model import InputError, Project, WorkCalendar
from deap_vega.model.clock import Clock
from deap_vega.model.limits import MAX_TICKS
from deap_vega.model.shifts import DAY
from deap_vega.model.values import Number, ratio


@dataclass(frozen=True)
class TickCalendar:
    """A calendar as `kernels.calendars` holds it. One with no shifts never pauses."""

    begins: list[int]
    done: list[int]  # before each shift, and after the last
    week_begin: int = 0
    week_length: int = 1
    work_before: int = 0
    week_work: int = 1

    def worked(self, time: int) -> int:
        if time <= 0 or not self.begins:
            return time
        weeks = max(time - self.week_begin, 0) // self.week_length
        time -= weeks * self.week_length
        shift = max(bisect_right(self.begins, time) - 1, 0)
        done = self.done[shift] + max(time - self.begins[shift], 0)
        return min(done, self.done[shift + 1]) + weeks * self.week_work

    def start_of(self, work: int) -> int:
        if work < 0 or not self.begins:
            return work
        weeks = max(work - self.work_before, 0) // self.week_work
        work -= weeks * self.week_work
        shift = bisect_right(self.done, work) - 1
        return self.begins[shift] + work - self.done[shift] + weeks * self.week_length

    def after(self, time: int, ticks: int) -> int:
        if not (self.begins and ticks):
            return time + ticks
        ends = ticks > 0
        return self.start_of(self.worked(time) + ticks - ends) + ends

    def shifts_until(self, end: int) -> Iterator[tuple[int, int]]:
        """The beginning and the end of each shift that begins before a time."""
        work = 0
        while (begin := self.start_of(work)) < end:
            within = work - max(work - self.work_before, 0) // self.week_work * self.week_work
            length = self.done[bisect_right(self.done, within)] - within
            yield begin, begin + length
            work += length

    def earliest(self, duration: int, ready: int, least_finish: int) -> int:
        """The first working start from `ready` on that leaves no work before `least_finish`."""
        return self.start_of(max(self.worked(ready), self.worked(least_finish) - duration))


class Ticks:
    """`calendars[0]` never pauses. The others are the clock's, in ticks."""

    def __init__(self, project: Project) -> None:
        clock = project.clock
        seconds = [_in_seconds(calendar, clock) for calendar in clock.calendars]
        step = math.gcd(clock.seconds, *(int(np.gcd.reduce(np.hstack(own))) for own in seconds))
        denominators = {time.denominator for time in _times(project)}
        self.per_period = math.lcm(clock.seconds // step, *denominators)
        if project.horizon * self.per_period > MAX_TICKS:
            raise InputError(
                f"the plan's times need steps of 1/{self.per_period:,} of a period, and all of its "
                f"durations in a row take more than the limit of {MAX_TICKS:,} such steps; "
                "round the durations and lags, for instance to minutes"
            )
        tick = Fraction(self.per_period, clock.seconds)
        scaled = (
            [(part * tick.numerator // tick.denominator).tolist() for part in own]
            for own in seconds
        )
        self.calendars = [TickCalendar([], []), *(TickCalendar(b, d, *w) for b, d, w in scaled)]
        self._numbers = {calendar: n for n, calendar in enumerate(clock.calendars, 1)}

    def of(self, time: Number) -> int:
        """Exact for the project's own times. Any other is rounded down, as a limit has to be."""
        return time.numerator * self.per_period // time.denominator

    def time(self, ticks: int) -> Number:
        return ticks if self.per_period == 1 else ratio(ticks, self.per_period)

    def number(self, calendar: WorkCalendar | None) -> int:
        return 0 if calendar is None else self._numbers[calendar]


def _times(project: Project) -> Iterator[Number]:
    """All that a schedule with every activity at its earliest start is made of, or measured by."""
    clock = project.clock
    for activity in project.activities:
        if activity.fixed:
            yield from project.fixed[activity.id]
            continue
        yield project.release(activity)
        yield from (clock.duration(activity, mode) for mode in project.usable_modes(activity))
        yield from (clock.lag(link) for link in project.links[activity.id] if link.lag)
        if activity.progress:
            yield clock.at_start(activity.progress.actual_start)
    yield from (target.time for target in project.targets)
    for resource in project.resources:
        yield from (time for time, _ in project.capacity_steps(resource))


def _in_seconds(calendar: WorkCalendar, clock: Clock) -> tuple[Longs, Longs, Longs]:
    """The fields of a `TickCalendar`, in seconds of the project's clock."""
    first, axis = clock.origin // DAY, clock.axis
    regular = max([first, *(day + 1 for day in (*calendar.special_days, *axis.special_days))])
    passing, own = _shifts(axis, first, regular + 7), _shifts(calendar, first, regular + 7)
    passed = np.concatenate([[0], np.cumsum(passing[:, 1] - passing[:, 0])])
    within = np.searchsorted(passing[:, 0], own[:, 0], "right") - 1
    begins = passed[within] + own[:, 0] - passing[within, 0]
    done = np.concatenate([[0], np.cumsum(own[:, 1] - own[:, 0])])
    apart = np.flatnonzero(np.diff(begins - done[:-1], prepend=-1))  # the others follow on at once
    week = [passed[-1] - axis.week_seconds, axis.week_seconds]
    week += [done[-1] - calendar.week_seconds, calendar.week_seconds]
    return begins[apart], np.append(done[apart], done[-1]), np.array(week)


def _shifts(calendar: WorkCalendar, first: int, end: int) -> Longs:
    """The beginning and the end of each shift in a range of days, as instants."""
    special = {day: own for day, own in calendar.special_days.items() if day >= first}
    days = np.setdiff1d(np.arange(first, end), list(special))
    parts = [
        days[days % 7 == weekday, None] * DAY + shift
        for weekday, own in enumerate(calendar.week)
        for shift in own
    ]
    rest = [
        [day * DAY + second for second in shift] for day, own in special.items() for shift in own
    ]
    table = np.vstack([*parts, np.array(rest, np.int64).reshape(-1, 2)])
    return table[np.argsort(table[:, 0])]
