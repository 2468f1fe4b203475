"""Periods as a reader sees them: as dates wherever there is a calendar, and along an axis."""

from datetime import date
from functools import cache

from deap_vega.model import Calendar, InputError
from deap_vega.report.text.words import count, show


class Timeline:
    """The times from 0 to `end`. Where they pass the calendar's last year, there are no dates."""

    def __init__(self, calendar: Calendar | None, end: int) -> None:
        self.end = max(end, 1)
        self.calendar = calendar if calendar and _covers(calendar, self.end) else None
        self.unit = "working day" if self.calendar else "period"
        self._day = cache(self.calendar.day) if self.calendar else None

    def dates(self, start: int, finish: int) -> tuple[date, date] | tuple[None, None]:
        """The first and last day of some work. A milestone falls on the day that it closes."""
        if self._day is None:
            return None, None
        last = self._day(max(finish - 1, 0))
        return (self._day(start) if finish > start else last), last

    def length(self, periods: int) -> str:
        return count(periods, self.unit)

    def finish(self, period: int) -> str:
        """A finish time in words: its last day of work, or the number of periods."""
        if self.calendar is None or not _covers(self.calendar, period):
            return self.length(period)
        day = self.calendar.last_day(period)
        return f"{day:%a} {show(day)}"

    def ticks(self, most: int = 8) -> list[tuple[int, str]]:
        """Round periods and their labels. With dates, they are months or working weeks apart."""
        if self.calendar and (months := _month_ticks(self.calendar, self.end, most)):
            return months
        week = len(self.calendar.working_days) if self.calendar else 0
        step = round_step(self.end / most)
        if week and step > 2:
            step = week * round_step(self.end / most / week)
        periods = range(0, self.end + 1, step)
        return [(period, show(self._day(period) if self._day else period)) for period in periods]


def round_step(least: float) -> int:
    """The smallest of 1, 2, 5, 10, 20, ... that is at least `least`."""
    steps = (digit * int(10**power) for power in range(20) for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)


def _month_ticks(calendar: Calendar, end: int, most: int) -> list[tuple[int, str]]:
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
    return [(calendar.start_period(day), f"{day:%b} {day.year}") for day in days]


def _covers(calendar: Calendar, period: int) -> bool:
    try:
        calendar.day(period)
    except InputError:
        return False
    return True
