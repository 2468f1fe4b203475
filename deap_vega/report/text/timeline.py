"""Times as a reader sees them: as dates wherever there is a calendar, and along an axis."""

from datetime import date, timedelta
from fractions import Fraction

from deap_vega.model import Calendar, InputError, Project
from deap_vega.model.shifts import HOUR
from deap_vega.model.values import Number
from deap_vega.report.text.words import count, day_words, show

Ticks = list[tuple[Number, str]]


class Timeline:
    """The times from 0 to `end`. Where they pass the calendar's last year, there are no dates."""

    def __init__(self, calendar: Calendar | None, end: Number) -> None:
        self.end = max(end, 1)
        self.calendar = calendar if calendar and _covers(calendar, self.end) else None
        self.unit = "working day" if self.calendar else "period"

    @classmethod
    def of_clock(cls, project: Project, end: Number) -> "Timeline":
        """For times on the project's clock, which passes whenever anything in the plan works."""
        clock, axis = project.clock, project.clock.axis
        if not clock.uneven:
            return cls(project.calendar, end)
        days = {**dict(axis.exceptions), **dict.fromkeys(axis.holidays, ())}
        start, hours = clock.calendar.start, Fraction(clock.seconds, HOUR)
        return cls(Calendar(start, hours=axis.week, exceptions=days, hours_per_day=hours), end)

    def last_day(self, finish: Number) -> date | None:
        known = self.calendar is not None and _covers(self.calendar, finish)
        return self.calendar.last_day(finish) if self.calendar and known else None

    def length(self, periods: Number) -> str:
        return count(periods, self.unit)

    def finish(self, time: Number) -> str:
        """A finish in words: its last day of work, or the number of periods."""
        day = self.last_day(time)
        return self.length(time) if day is None else day_words(day)

    def ticks(self, most: int = 8) -> Ticks:
        """Round times and their labels. With dates, they are days, weeks or months apart."""
        if self.calendar is None:
            periods = range(0, int(self.end) + 1, round_step(self.end / most))
            return [(period, show(period)) for period in periods]
        months = _month_ticks(self.calendar, self.end, most + 2)  # their labels are shorter
        return months or _day_ticks(self.calendar, self.end, most)


def round_step(least: float | Fraction) -> int:
    """The smallest of 1, 2, 5, 10, 20, ... that is at least `least`."""
    steps = (digit * int(10**power) for power in range(20) for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)


def _month_ticks(calendar: Calendar, end: Number, most: int) -> Ticks:
    """The starts of round months, or none if the time is too short for them."""
    start, last = calendar.day(0), calendar.day(end)
    # A month that begins with a weekend or a holiday still counts from its first working day.
    first = 12 * start.year + start.month - 1 + (start.day > 4)
    months = range(first, 12 * last.year + last.month)
    if len(months) < 4:
        return []
    least = len(months) / most
    step = next((n for n in (1, 2, 3, 6) if n >= least), 12 * round_step(least / 12))
    days = (date(month // 12, month % 12 + 1, 1) for month in months[-first % step :: step])
    return _apart([(calendar.start_period(day), f"{day:%b} {day.year}") for day in days])


def _day_ticks(calendar: Calendar, end: Number, most: int) -> Ticks:
    start = calendar.day(0)
    days = [start + timedelta(n) for n in range((calendar.day(end) - start).days + 1)]
    working = _apart([(calendar.start_period(day), "") for day in days])
    if (step := round_step((len(working) - 1) / most)) > 2:
        working = [(calendar.start_period(day), "") for day in days[::7]]
        step = round_step((len(working) - 1) / most)
    return _apart([(time, show(calendar.day(time))) for time, _ in working[::step]])


def _apart(ticks: Ticks) -> Ticks:
    """Days without work share their time with the next that has some, which names it."""
    return list(dict(ticks).items())


def _covers(calendar: Calendar, period: Number) -> bool:
    try:
        calendar.day(period)
    except InputError:
        return False
    return True
