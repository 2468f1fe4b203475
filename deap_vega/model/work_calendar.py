"""When an activity or a resource works, and arithmetic in that working time.

An instant is a number of seconds from the start of the year 1, which was a Monday.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import accumulate
from typing import Any

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_EXCEPTIONS
from deap_vega.model.shifts import ALL_DAY, DAY, OFFICE_HOURS, AnyShifts, Shifts, length, shifts
from deap_vega.model.values import Number, freeze, text, whole

Week = tuple[Shifts, ...]
AnyHours = str | Mapping[int, AnyShifts] | Week
AnyExceptions = Mapping[date, AnyShifts] | Iterable[tuple[date, AnyShifts]]


@dataclass(frozen=True, init=False)
class WorkCalendar:
    """Working days (Monday is 0), holidays, and optionally the hours of each day.

    `hours` is text such as "8:00-12:00, 13:00-17:00" (the default), or a mapping from weekday to
    that. `exceptions` gives single dates other hours, also on a day that is usually off.
    """

    working_days: tuple[int, ...]
    holidays: tuple[date, ...]
    hours: Week | None
    exceptions: tuple[tuple[date, Shifts], ...]
    name: str = field(compare=False)

    def __init__(
        self,
        working_days: Iterable[int] | None = None,
        holidays: Iterable[date] = (),
        *,
        hours: AnyHours | None = None,
        exceptions: AnyExceptions = (),
        name: str = "",
    ) -> None:
        week = _week(working_days, hours)
        if not any(week):
            raise InputError(f"the calendar {name + ' ' if name else ''}has no working day")
        special = {as_day(day): shifts(own) for day, own in dict(exceptions).items()}
        special |= {as_day(day): () for day in holidays}
        whole(len(special), "the number of special days in a calendar", MAX_EXCEPTIONS)
        freeze(
            self,
            working_days=tuple(day for day in range(7) if week[day]),
            holidays=tuple(sorted(day for day, own in special.items() if not own)),
            hours=None if hours is None else week,
            exceptions=tuple(sorted((day, own) for day, own in special.items() if own)),
            name=text(name, "a calendar's name"),
        )

    def __hash__(self) -> int:
        return hash((self.hours, self.working_days, len(self.holidays), self.holidays[-3:]))

    @cached_property
    def week(self) -> Week:
        return self.hours or tuple(OFFICE_HOURS * (d in self.working_days) for d in range(7))

    @cached_property
    def special_days(self) -> dict[int, Shifts]:
        """The days that differ from their weekday, in order, by days from the year 1."""
        given = [*self.exceptions, *((day, ()) for day in self.holidays)]
        differing = ((d, own) for d, own in sorted(given) if own != self.week[d.weekday()])
        return {day.toordinal() - 1: own for day, own in differing}

    @property
    def week_seconds(self) -> int:
        return self._weekday_totals[7]

    def shifts_on(self, day: int) -> Shifts:
        return self.special_days.get(day, self.week[day % 7])

    def worked(self, instant: Number) -> Number:
        """The seconds of work before an instant."""
        day, second = divmod(instant, DAY)
        today = (min(second, end) - begin for begin, end in self.shifts_on(day) if second > begin)
        return self._worked_before(day) + sum(today)

    def finish_instant(self, work: Number) -> Number:
        """The first instant by which this much work is done: an evening, not the next morning."""
        return self._instant(work, bisect_left)

    def start_instant(self, work: Number) -> Number:
        """The instant at which work goes on after this much: a morning, not the last evening."""
        return self._instant(work, bisect_right)

    def combined(
        self, other: "WorkCalendar", how: Callable[[Shifts, Shifts], Shifts]
    ) -> "WorkCalendar":
        """The calendar whose every day is `how` of the two: `shifts.both` or `shifts.either`."""
        days = self.special_days.keys() | other.special_days.keys()
        return WorkCalendar(
            hours=tuple(map(how, self.week, other.week)),
            exceptions={
                date.fromordinal(day + 1): how(self.shifts_on(day), other.shifts_on(day))
                for day in days
            },
        )

    def without(self, days: Iterable[date]) -> "WorkCalendar":
        closed = (*self.holidays, *days)
        return WorkCalendar(None, closed, hours=self.week, exceptions=self.exceptions)

    def _instant(self, work: Number, bisect: Callable[..., int]) -> Number:
        least, most = self._gain_range
        first = (work - most) // self.week_seconds * 7 - 7
        days = range(first, (work - least) // self.week_seconds * 7 + 8)
        day = days[bisect(days, work, key=self._worked_before) - 1]
        own, left = self.shifts_on(day), work - self._worked_before(day)
        totals = list(accumulate((end - begin for begin, end in own), initial=0))
        shift = bisect(totals, left) - 1
        return day * DAY + own[shift][0] + left - totals[shift]

    def _worked_before(self, day: int) -> int:
        days, gains = self._gains
        totals = self._weekday_totals
        return day // 7 * totals[7] + totals[day % 7] + gains[bisect_left(days, day)]

    @cached_property
    def _weekday_totals(self) -> list[int]:
        return list(accumulate(map(length, self.week), initial=0))

    @cached_property
    def _gains(self) -> tuple[list[int], list[int]]:
        """The special days, and the running total of what they add to the usual week."""
        special = self.special_days
        gains = (length(own) - length(self.week[day % 7]) for day, own in special.items())
        return list(special), list(accumulate(gains, initial=0))

    @cached_property
    def _gain_range(self) -> tuple[int, int]:
        return min(self._gains[1]), max(self._gains[1])


def _week(working_days: Iterable[int] | None, hours: AnyHours | None) -> Week:
    given: dict[int, Shifts] = {}
    usual = OFFICE_HOURS
    if isinstance(hours, str):
        usual = shifts(hours)
    elif hours is not None:
        pairs = hours.items() if isinstance(hours, Mapping) else enumerate(hours)
        given = {whole(day, "a working day", 6): shifts(own) for day, own in pairs}
        usual = usual_day(given.values()) or usual
    if working_days is None:
        listed = hours is not None and not isinstance(hours, str)
        working_days = [day for day, own in given.items() if own] if listed else range(5)
    days = {whole(day, "a working day", 6) for day in working_days}
    return tuple((given.get(day) or usual) if day in days else () for day in range(7))


def usual_day(week: Iterable[Shifts]) -> Shifts:
    """The most common working day."""
    counts = Counter(day for day in week if day)
    return max(counts, key=counts.__getitem__, default=())


def as_day(value: Any) -> date:
    if not isinstance(value, date):
        raise InputError(f"a calendar takes dates, not {value!r}")
    return value.date() if isinstance(value, datetime) else value


def to_instant(when: date) -> int:
    """A clock time, or the midnight at which a day begins."""
    midnight = (when.toordinal() - 1) * DAY
    if isinstance(when, datetime):
        return midnight + when.hour * 3600 + when.minute * 60 + when.second
    return midnight


def to_datetime(instant: Number) -> datetime:
    """To the nearest second."""
    try:
        return datetime.min + timedelta(seconds=round(instant))
    except OverflowError:
        raise InputError("the plan reaches beyond the year 9999") from None


ALWAYS = WorkCalendar(hours=(ALL_DAY,) * 7, name="24 hours")
