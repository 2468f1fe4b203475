"""The calendars of a generated file."""

from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import groupby

from deap_vega.formats.planning.generated.elements import fields, group
from deap_vega.formats.planning.rulings import unique_names
from deap_vega.formats.planning.xml_file import markup
from deap_vega.model import WorkCalendar
from deap_vega.model.shifts import DAY, HOUR, Shifts


class CalendarList:
    """The project's calendar has UID 1. Each resource needs one of its own, based on another."""

    def __init__(self, project: WorkCalendar) -> None:
        self._bases: dict[object, tuple[int, WorkCalendar]] = {}
        self._derived: dict[int, tuple[str, int]] = {}
        self.uid(project)

    def uid(self, calendar: WorkCalendar) -> int:
        key = calendar.week, tuple(calendar.special_days.items())
        return self._bases.setdefault(key, (self._next(), calendar))[0]

    def for_resource(self, name: str, calendar: WorkCalendar) -> int:
        base = self.uid(calendar)
        self._derived[uid := self._next()] = name, base
        return uid

    def markup(self) -> str:
        given = {uid: own.name or "Standard" * (uid == 1) for uid, own in self._bases.values()}
        names = unique_names(given, "Calendar")
        bases = (_base(uid, names[uid], own) for uid, own in self._bases.values())
        derived = (
            fields(UID=uid, Name=name, IsBaseCalendar=False, BaseCalendarUID=base)
            for uid, (name, base) in self._derived.items()
        )
        return group("Calendars", (markup("Calendar", own) for own in (*bases, *derived)))

    def _next(self) -> int:
        return len(self._bases) + len(self._derived) + 1


def time_of_day(second: int) -> str:
    return time(second % DAY // HOUR, second // 60 % 60, second % 60).isoformat()


def _base(uid: int, name: str, calendar: WorkCalendar) -> str:
    days = (fields(DayType=n) + _hours(calendar.week[(n - 2) % 7]) for n in range(1, 8))
    return (
        fields(UID=uid, Name=name, IsBaseCalendar=True, BaseCalendarUID=-1)
        + group("WeekDays", (markup("WeekDay", day) for day in days))
        + group("Exceptions", _exceptions(calendar))
    )


def _exceptions(calendar: WorkCalendar) -> Iterator[str]:
    """One for each run of like days."""
    special = enumerate(calendar.special_days.items())
    for (_, hours), run in groupby(special, lambda one: (one[1][0] - one[0], one[1][1])):
        days = [date.fromordinal(day + 1) for _, (day, _) in run]
        first, last = datetime.combine(days[0], time()), datetime.combine(days[-1], time(23, 59))
        yield markup(
            "Exception",
            fields(EnteredByOccurrences=False)
            + markup("TimePeriod", fields(FromDate=first, ToDate=last))
            + fields(Occurrences=len(days), Type=1)
            + _hours(hours),
        )


def _hours(day: Shifts) -> str:
    times = (fields(FromTime=time_of_day(begin), ToTime=time_of_day(end)) for begin, end in day)
    listed = "".join(markup("WorkingTime", own) for own in times)
    return fields(DayWorking=bool(day)) + (listed and markup("WorkingTimes", listed))
