"""Periods as working days on a real calendar."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from deap_vega.model.errors import InputError
from deap_vega.model.parts import freeze
from deap_vega.model.values import whole


@dataclass(frozen=True, init=False)
class Calendar:
    """Period 0 is the first working day on or after `start`. Monday is working day 0."""

    start: date
    working_days: tuple[int, ...]
    holidays: tuple[date, ...]

    def __init__(
        self,
        start: date,
        working_days: Iterable[int] = (0, 1, 2, 3, 4),
        holidays: Iterable[date] = (),
    ) -> None:
        days = tuple(sorted({whole(day, "a working day", 6) for day in working_days}))
        if not days:
            raise InputError("the calendar has no working day")
        closed = tuple(sorted({_day(day) for day in holidays}))
        freeze(self, start=_day(start), working_days=days, holidays=closed)

    def day(self, period: int) -> date:
        """The working day that a period stands for."""
        days = range(self.start.toordinal(), date.max.toordinal() + 1)
        index = bisect_right(days, period, key=lambda day: self._periods_before(day + 1))
        if index == len(days):
            raise InputError(f"period {period:,} lies beyond the year 9999")
        return date.fromordinal(days[index])

    def last_day(self, finish: int) -> date:
        """The last day of work for something that finishes at `finish`."""
        return self.day(max(finish - 1, 0))

    def dates(self, start: int, finish: int) -> tuple[date, date]:
        """An activity's first and last day. A milestone falls on the day that it closes."""
        last = self.last_day(finish)
        return (self.day(start) if finish > start else last), last

    def start_period(self, day: date) -> int:
        """The first period on or after a day."""
        return self._periods_before(day.toordinal())

    def finish_period(self, day: date) -> int:
        """The latest finish for work that must be done by the end of a day."""
        return self._periods_before(day.toordinal() + 1)

    @cached_property
    def _lost_days(self) -> list[int]:
        lost = (d for d in self.holidays if d >= self.start and d.weekday() in self.working_days)
        return [day.toordinal() for day in lost]

    def _periods_before(self, ordinal: int) -> int:
        weeks, rest = divmod(max(ordinal - self.start.toordinal(), 0), 7)
        extra = sum((self.start.weekday() + i) % 7 in self.working_days for i in range(rest))
        return weeks * len(self.working_days) + extra - bisect_left(self._lost_days, ordinal)


def _day(value: object) -> date:
    if not isinstance(value, date):
        raise InputError(f"a calendar takes dates, not {value!r}")
    return value.date() if isinstance(value, datetime) else value
