"""A file's calendars, each with what it inherits, its work weeks and its exceptions."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_CALENDAR_DAYS
from deap_vega.formats.planning.calendars import day_shifts, work_calendar
from deap_vega.formats.planning.msproject import recurrence
from deap_vega.formats.planning.msproject.records import Record
from deap_vega.model import InputError, WorkCalendar
from deap_vega.model.shifts import OFFICE_HOURS, Shifts

_LONGEST_CHAIN = 20  # of calendars that are based on each other


class _Layers(NamedTuple):
    """Each overrides the one before it."""

    week: tuple[Shifts, ...]
    work_weeks: dict[date, Shifts]
    exceptions: dict[date, Shifts]


_STANDARD = _Layers((OFFICE_HOURS,) * 5 + ((), ()), {}, {})


class Calendars:
    """Special days are written out for the given years only."""

    def __init__(self, project: Record, years: range) -> None:
        self._first, self._last = date(years[0], 1, 1), date(years[-1], 12, 31)
        self._records = {r.whole("UID"): r for r in project.parts("Calendars", "Calendar")}
        for record in self._records.values():
            record.label = f"calendar {quote(record.text('Name') or record.text('UID'))}"
        self._layers: dict[int, _Layers] = {}
        self._calendars: dict[int, WorkCalendar | None] = {}
        self._days_left = MAX_CALENDAR_DAYS
        uid = project.whole("CalendarUID", next(iter(self._records), -1))
        own = self.get(uid) if uid in self else WorkCalendar(hours=_STANDARD.week)
        if own is None:
            raise InputError(f"the project's {self._records[uid].label} has no working time")
        self.project = own

    def __contains__(self, uid: int) -> bool:
        return uid in self._records

    def get(self, uid: int) -> WorkCalendar | None:
        """None if it has no working week."""
        if uid not in self._calendars:
            week, work_weeks, exceptions = self._resolve(uid, 0)
            name = self._records[uid].text("Name")
            self._calendars[uid] = work_calendar(name, week, work_weeks | exceptions)
        return self._calendars[uid]

    def _resolve(self, uid: int, depth: int) -> _Layers:
        if uid not in self._layers:
            record = self._records[uid]
            if depth > _LONGEST_CHAIN:
                raise InputError(f"{record.label} is based on itself")
            above = record.whole("BaseCalendarUID", -1)
            derived = above in self and above != uid and not record.flag("IsBaseCalendar")
            base = self._resolve(above, depth + 1) if derived else _STANDARD
            own = _weekdays(record, base.week)
            week = tuple(own.get(day, base.week[day]) for day in range(7))
            inherited = {d: hours for d, hours in base.work_weeks.items() if d.weekday() not in own}
            self._layers[uid] = _Layers(
                week,
                inherited | dict(self._work_weeks(record, week)),
                base.exceptions | dict(self._exceptions(record)),
            )
            self._spend(len(inherited) + len(base.exceptions))
        return self._layers[uid]

    def _work_weeks(
        self, record: Record, week: tuple[Shifts, ...]
    ) -> Iterator[tuple[date, Shifts]]:
        for work_week in record.parts("WorkWeeks", "WorkWeek"):
            own = _weekdays(work_week, week)
            days = self._period(work_week)[1]
            yield from ((day, own[day.weekday()]) for day in days if day.weekday() in own)

    def _exceptions(self, record: Record) -> Iterator[tuple[date, Shifts]]:
        """Files since 2007 repeat them among the weekdays, where older ones have them alone."""
        old = (day for day in record.parts("WeekDays", "WeekDay") if not day.whole("DayType"))
        exceptions = list(record.parts("Exceptions", "Exception")) or list(old)
        for exception in sorted(exceptions, key=recurrence.recurs, reverse=True):
            first, days = self._period(exception)
            hours = _hours(exception, OFFICE_HOURS)
            yield from ((day, hours) for day in filter(recurrence.rule(exception, first), days))

    def _period(self, record: Record) -> tuple[date, list[date]]:
        """Its first day, and those of its days that are written out."""
        period = next(record.parts("TimePeriod"), record)
        begin, end = period.moment("FromDate"), period.moment("ToDate")
        if begin is None:
            return self._first, []
        first = max(begin.date(), self._first)
        count = (min((end or begin).date(), self._last) - first).days + 1
        self._spend(max(count, 0))
        return begin.date(), [first + timedelta(n) for n in range(count)]

    def _spend(self, days: int) -> None:
        self._days_left -= days
        if self._days_left < 0:
            raise InputError(
                f"the calendars' exceptions span more than the limit of {MAX_CALENDAR_DAYS:,} days"
            )


def _weekdays(record: Record, usual: tuple[Shifts, ...]) -> dict[int, Shifts]:
    """The days that it sets, from Monday as 0. The file counts from Sunday as 1."""
    days = (*record.parts("WeekDays", "WeekDay"), *record.parts("WeekDay"))
    numbered = ((day.whole("DayType", 0, range(8)), day) for day in days)
    return {
        (n - 2) % 7: _hours(day, usual[(n - 2) % 7] or OFFICE_HOURS) for n, day in numbered if n
    }


def _hours(day: Record, usual: Shifts) -> Shifts:
    given = (time for time in day.parts("WorkingTimes", "WorkingTime") if time.text("FromTime"))
    hours = day_shifts((t.time_of_day("FromTime"), t.time_of_day("ToTime")) for t in given)
    return (hours or usual) if day.flag("DayWorking", bool(hours)) else ()
