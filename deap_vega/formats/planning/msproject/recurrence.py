"""The days on which a calendar's exception falls."""

from calendar import monthrange
from collections.abc import Callable
from datetime import date

from deap_vega.formats.planning.msproject.records import Record

_YEARLY, _YEARLY_BY_POSITION, _MONTHLY, _MONTHLY_BY_POSITION, _WEEKLY = range(2, 7)
_WEEKDAYS = 8
_LAST = 4
# By MonthItem: any day, a weekday, a weekend day, and then Sunday to Saturday.
_ITEMS = (range(7), range(5), (5, 6), *((day % 7,) for day in range(6, 13)))


def recurs(exception: Record) -> bool:
    return exception.whole("Type") in range(2, 9) or exception.whole("Period") > 1


def rule(exception: Record, first: date) -> Callable[[date], bool]:
    """Whether it falls on a day between its first and its last."""
    kind, every = exception.whole("Type"), max(exception.whole("Period"), 1)
    if kind in (_YEARLY, _YEARLY_BY_POSITION):
        month = exception.whole("Month", first.month - 1, range(12)) + 1
        in_month = _day_of_month(exception, first, kind == _YEARLY_BY_POSITION)
        return lambda day: day.month == month and in_month(day)
    if kind in (_MONTHLY, _MONTHLY_BY_POSITION):
        in_month = _day_of_month(exception, first, kind == _MONTHLY_BY_POSITION)
        return lambda day: (_months(day) - _months(first)) % every == 0 and in_month(day)
    if kind == _WEEKLY:  # weeks and the bits of DaysOfWeek begin on Sunday, as ordinals do
        days, week = exception.whole("DaysOfWeek"), first.toordinal() // 7
        return lambda day: (
            (day.toordinal() // 7 - week) % every == 0 and bool(days >> day.toordinal() % 7 & 1)
        )
    if kind == _WEEKDAYS:
        return lambda day: day.weekday() < 5 and (_weekdays(day) - _weekdays(first)) % every == 0
    return lambda day: (day - first).days % every == 0


def _day_of_month(exception: Record, first: date, by_position: bool) -> Callable[[date], bool]:
    number = exception.whole("MonthDay", first.day)
    weekdays = _ITEMS[exception.whole("MonthItem", 0, range(10))] if by_position else ()
    position = exception.whole("MonthPosition", 0, range(5)) if by_position else 0

    def falls_on(day: date) -> bool:
        opening, length = monthrange(day.year, day.month)
        if not by_position:
            return day.day == min(number, length)
        days = [n + 1 for n in range(length) if (opening + n) % 7 in weekdays]
        return day.day == days[-1 if position == _LAST else position]

    return falls_on


def _months(day: date) -> int:
    return day.year * 12 + day.month


def _weekdays(day: date) -> int:
    return (day.toordinal() - 1) // 7 * 5 + min(day.weekday(), 5)
