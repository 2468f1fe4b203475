"""Dates, working days and holidays as people type them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_SETTINGS
from deap_vega.model import Calendar, InputError
from deap_vega.model.values import whole

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# Spelt out, since the standard library's names follow the locale of the process.
_MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_LONGEST_BREAK = 366

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?"
_TIME = r"(?:[ t]\d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)?(?: ?[ap]m)?(?:z|\+00:?00)?)?"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_YEAR = r"(?:\d{4}|\d\d)"
_NTH = r"(?:st|nd|rd|th|\.)?"
# The groups of each form, in the order that its key gives. "??y" could be dmy or mdy.
_FORMS = {
    "ymd": r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?",
    "dmy": rf"(\d\d?){_NTH}[- /]({_MONTH})\.?,?[- /]({_YEAR})",
    "mdy": rf"({_MONTH})\.? (\d\d?){_NTH},? ({_YEAR})",
    "dmy.": rf"(\d\d?)\. ?(\d\d?)\. ?({_YEAR})",  # no country puts the month first with dots
    "??y": r"(\d\d?)[-/](\d\d?)[-/](\d{4})",
    "???": r"(\d\d?)[-/](\d\d?)[-/](\d\d)",
}
_ANY_DATE = rf"{_WEEKDAY}(?:{'|'.join(_FORMS.values())}){_TIME}(?!\d)"


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())


def _parts(text: str) -> tuple[str, tuple[str, ...]] | None:
    for order, form in _FORMS.items():
        if match := re.fullmatch(_WEEKDAY + form + _TIME, text, re.ASCII):
            return order, match.groups()
    return None


def looks_like_date(value: object) -> bool:
    return isinstance(value, date) or (isinstance(value, str) and bool(_parts(_plain(value))))


def day_order(values: Iterable[object]) -> str | None:
    """Whether a table writes dmy or mdy, if a date such as 25/12/2027 shows it."""
    orders = set()
    for text in (value for value in values if isinstance(value, str)):
        for first, second in re.findall(r"(?<![\d/-])(\d\d?)[-/](\d\d?)[-/]\d{4}", text):
            if (int(first) > 12) != (int(second) > 12):
                orders.add("dmy" if int(first) > 12 else "mdy")
    return orders.pop() if len(orders) == 1 else None


def parse_date(value: object, order: str | None = None) -> date:
    """A date, unless it could be two. `order` is what `day_order` found."""
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    found = _parts(_plain(value)) if isinstance(value, str) else None
    if found is None:
        raise InputError(f"{quote(value)} is not a date; write it like 2027-03-01")
    form, parts = found
    orders = {"??y": ("dmy", "mdy"), "???": ("dmy", "mdy", "ymd")}.get(form, (form[:3],))
    readings = {o: day for o in orders if (day := _date(dict(zip(o, parts, strict=True))))}
    if not readings:
        raise InputError(f"{quote(value)} is not a day of the calendar")
    if order in readings:
        return readings[order]
    days = sorted(set(readings.values()))
    if len(days) > 1:
        spelt = " or ".join(f"{d.day} {_MONTH_NAMES[d.month - 1]} {d.year}" for d in days)
        raise InputError(f"{quote(value)} is ambiguous: {spelt}; write it like {days[0]}")
    return days[0]


def _date(parts: dict[str, str]) -> date | None:
    month = parts["m"]
    names = [i for i, name in enumerate(_MONTH_NAMES, 1) if name.lower().startswith(month)]
    year = int(parts["y"]) + (2000 if len(parts["y"]) < 4 else 0)
    try:
        return date(year, names[0] if names else int(month), int(parts["d"]))
    except ValueError:
        return None


def parse_holidays(value: object, order: str | None = None) -> list[date]:
    """Dates and ranges, such as `2027-05-03, 2027-12-24 to 2027-12-31`."""
    if not isinstance(value, str):
        return [parse_date(value)]
    text, position = _plain(value), 0
    days: list[date] = []
    for match in re.finditer(_ANY_DATE, text, re.ASCII):
        between, day = text[position : match.start()].strip(), parse_date(match[0], order)
        if days and between in ("to", "..", "-", "–", "—", "until"):
            if not 0 <= (length := (day - days[-1]).days) <= _LONGEST_BREAK:
                raise InputError(f"{days[-1]} to {day} must run forwards, for a year at most")
            days += [day - timedelta(back) for back in reversed(range(length))]
        elif between.strip(",;、 ") in ("", "and"):
            days.append(day)
        else:
            raise InputError(f"{quote(between)} is not a date; write it like 2027-03-01")
        position = match.end()
        whole(len(days), "the number of holidays", MAX_SETTINGS)
    if (rest := text[position:].strip(",;、 ")) not in ("", "none", "-"):
        raise InputError(f"{quote(rest)} is not a date; write it like 2027-03-01")
    return days


def parse_working_days(value: object) -> list[int]:
    """Names and ranges, such as `Mon-Thu, Sat`. Numbers are refused: countries count apart."""
    text = re.sub(r" ?(?:[-–—]|\bto\b|\bthrough\b) ?", "-", _plain(str(value)))
    days: list[int] = []
    for part in re.findall(r"[^\s,;/&+]+", text.replace(" and ", " ")) or [""]:
        ends = [_weekday(word.rstrip("."), value) for word in part.split("-", 1)]
        days += [(ends[0] + i) % 7 for i in range((ends[-1] - ends[0]) % 7 + 1)]
    return days


def _weekday(word: str, value: object) -> int:
    days = [i for i, name in enumerate(DAY_NAMES) if name.lower().startswith(word)]
    if len(days) != 1:
        raise InputError(f"{quote(value)} does not name days; write Mon-Fri, or Mon, Tue, Thu")
    return days[0]


@dataclass(frozen=True)
class CalendarSettings:
    """The parts of a calendar that one source gives: the caller, or a file."""

    start: date | None = None
    working_days: tuple[int, ...] | None = None
    holidays: tuple[date, ...] | None = None
    status_date: date | None = None

    @classmethod
    def parse(
        cls,
        start: date | str | None,
        working_days: str | Iterable[int | str] | None,
        holidays: str | Iterable[date | str] | None,
        status_date: date | str | None = None,
    ) -> "CalendarSettings":
        days: list[int] = []
        for day in [working_days] if isinstance(working_days, str) else working_days or ():
            days += parse_working_days(day) if isinstance(day, str) else [day]
        closed = [holidays] if isinstance(holidays, str) else list(holidays or ())
        order = day_order([start, status_date, *closed])
        return cls(
            None if start is None else parse_date(start, order),
            None if working_days is None else tuple(days),
            None
            if holidays is None
            else tuple(d for h in closed for d in parse_holidays(h, order)),
            None if status_date is None else parse_date(status_date, order),
        )

    def over(self, own: "CalendarSettings | Calendar | None") -> Calendar | None:
        """The calendar from these settings, and from a file's own for those not given."""
        own = own or CalendarSettings()
        start = self.start or own.start
        days = own.working_days if self.working_days is None else self.working_days
        holidays = own.holidays if self.holidays is None else self.holidays
        if start is not None and isinstance(own, Calendar):  # it keeps its hours
            return replace(own, start=start, working_days=days or (), holidays=holidays or ())
        if start is not None:
            return Calendar(start, range(5) if days is None else days, holidays or ())
        if self.working_days or holidays:
            raise InputError("working days and holidays need a start date (--start-date)")
        return None
