"""Working time as planning tools give it."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import reduce

from deap_vega.formats.limits import RECURRING_YEARS
from deap_vega.model import InputError, WorkCalendar
from deap_vega.model.shifts import DAY, Shifts, both, shifts
from deap_vega.model.values import Number
from deap_vega.model.work_calendar import to_datetime, to_instant

# Warnings, to be followed by the tasks' names.
NO_WORKING_TIME = "These tasks have a calendar with no working week, and follow the project's"
NO_COMMON_TIME = "These tasks share no working time with their resources, and follow their own"


def day_shifts(pairs: Iterable[tuple[int, int]]) -> Shifts:
    """From seconds after midnight. An end of 0 is midnight, and a night shift wraps around."""
    parts: list[tuple[int, int]] = []
    for begin, end in pairs:
        parts += [(begin, end or DAY)] if begin <= (end or DAY) else [(begin, DAY), (0, end)]
    return shifts((begin, end) for begin, end in parts if begin < end)


def work_calendar(
    name: str, week: Sequence[Shifts], special_days: Mapping[date, Shifts]
) -> WorkCalendar | None:
    """From a week that begins on Monday. None if that has no working time."""
    if not any(week):
        return None
    differing = {day: own for day, own in special_days.items() if own != week[day.weekday()]}
    return WorkCalendar(hours=tuple(week), exceptions=differing, name=name)


def common_time(calendars: Iterable[WorkCalendar]) -> WorkCalendar | None:
    """When all of them work. None if there is no such time in the usual week."""
    try:
        return reduce(lambda one, other: one.combined(other, both), dict.fromkeys(calendars))
    except InputError:
        return None


def recurring_years(start: date, finish: date) -> range:
    """The years for which a recurring exception is written out, given the plan's own dates."""
    last = min(max(start.year, finish.year), start.year + 5 * RECURRING_YEARS) + RECURRING_YEARS
    return range(start.year, min(last, date.max.year - 1) + 1)


def between(calendar: WorkCalendar, first: datetime, last: datetime) -> Number:
    """The seconds of work."""
    return calendar.worked(to_instant(last)) - calendar.worked(to_instant(first))


def start_after(calendar: WorkCalendar, moment: datetime, seconds: Number) -> datetime:
    """When work goes on after so many seconds of it, which may be negative."""
    return to_datetime(calendar.start_instant(calendar.worked(to_instant(moment)) + seconds))


def finish_after(calendar: WorkCalendar, moment: datetime, seconds: Number) -> datetime:
    if not seconds:
        return moment
    return to_datetime(calendar.finish_instant(calendar.worked(to_instant(moment)) + seconds))


def after(calendar: WorkCalendar, moment: datetime, seconds: Number) -> datetime:
    """When so many seconds of work end, or when they began if they are negative."""
    return (start_after if seconds < 0 else finish_after)(calendar, moment, seconds)


def next_start(calendar: WorkCalendar, moment: datetime) -> datetime:
    return start_after(calendar, moment, 0)
