"""The project's calendar: periods as working days from a start date."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from deap_vega.model.errors import InputError
from deap_vega.model.shifts import DAY, HOUR, length
from deap_vega.model.values import AnyNumber, Number, exact, freeze, ratio
from deap_vega.model.work_calendar import (
    AnyExceptions,
    AnyHours,
    WorkCalendar,
    as_day,
    to_datetime,
    to_instant,
    usual_day,
)


@dataclass(frozen=True, init=False)
class Calendar(WorkCalendar):
    """Period 0 is the first working day on or after `start`. Monday is working day 0.

    A period is `hours_per_day` of working time: by default, as long as the usual working day.
    """

    start: date
    hours_per_day: Number | None
    __match_args__ = ("start", "working_days", "holidays")
    __hash__ = WorkCalendar.__hash__

    def __init__(
        self,
        start: date,
        working_days: Iterable[int] | None = None,
        holidays: Iterable[date] = (),
        *,
        hours: AnyHours | None = None,
        exceptions: AnyExceptions = (),
        hours_per_day: AnyNumber | None = None,
        name: str = "",
    ) -> None:
        super().__init__(working_days, holidays, hours=hours, exceptions=exceptions, name=name)
        own = None if hours_per_day is None else exact(hours_per_day, "hours per day", 24)
        if own is not None and (not own or own * HOUR % 1):
            raise InputError(f"hours per day must be whole seconds above 0, not {hours_per_day}")
        freeze(self, start=as_day(start), hours_per_day=own)

    @cached_property
    def period_seconds(self) -> int:
        return int((self.hours_per_day or 0) * HOUR) or length(usual_day(self.week))

    def day(self, period: Number) -> date:
        """The working day that a period stands for."""
        return self._date(self.start_instant(self.work_at(period)) // DAY, period)

    def last_day(self, finish: Number) -> date:
        """The last day of work for something that finishes at `finish`."""
        if finish <= 0:
            return self.day(0)
        return self._date(-(-self.finish_instant(self.work_at(finish)) // DAY) - 1, finish)

    def dates(self, start: Number, finish: Number) -> tuple[date, date]:
        """An activity's first and last day. A milestone falls on the day that it closes."""
        last = self.last_day(finish)
        return (self.day(start) if finish > start else last), last

    def times(self, start: Number, finish: Number) -> tuple[datetime, datetime]:
        """The same as clock times."""
        instant = self.finish_instant if finish > 0 else self.start_instant
        last = to_datetime(instant(self.work_at(finish)))
        first = to_datetime(self.start_instant(self.work_at(start))) if finish > start else last
        return first, last

    def start_period(self, day: date) -> Number:
        """The first period on or after a day."""
        return self.period_at(to_instant(as_day(day)))

    def finish_period(self, day: date) -> Number:
        """The latest finish for work that must be done by the end of a day."""
        return self.period_at(to_instant(as_day(day)) + DAY)

    def period_at(self, instant: Number) -> Number:
        return ratio(max(self.worked(instant) - self._origin, 0), self.period_seconds)

    def work_at(self, period: Number) -> Number:
        """A period as the seconds that `worked` counts."""
        return self._origin + period * self.period_seconds

    @cached_property
    def _origin(self) -> Number:
        return self.worked(to_instant(self.start))

    @staticmethod
    def _date(day: int, period: Number) -> date:
        if day >= date.max.toordinal():
            raise InputError(f"period {int(period):,} lies beyond the year 9999")
        return date.fromordinal(day + 1)
