"""Dates, working days and holidays as people type them."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from deap_vega.formats.date_words import DAY_NAMES, MONTHS, WEEKDAYS, beginnings
from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_SETTINGS
from deap_vega.model import Calendar, InputError
from deap_vega.model.values import whole
from deap_vega.model.work_calendar import as_day

ORDERS = ("dmy", "mdy", "ymd")
_LONGEST_BREAK = 366
_MONTHS, _WEEKDAYS = beginnings(MONTHS, 3), beginnings(WEEKDAYS, 2)

_WEEKDAY = rf"(?:(?P<weekday>{'|'.join(_WEEKDAYS)})(?:-feira)?\.?,? )?"
_TIME = (
    r"(?:,?[ t](?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d{1,9})?)?"
    r"(?: ?(?P<half>[ap])\.? ?m\.?)?(?:z|\+00:?00)?)?"
)
_MONTH = rf"(?:{'|'.join(name for name in _MONTHS if len(name) == 3)})[a-z]{{0,7}}"
_YEAR = r"(?:\d{4}|\d\d)"
_NTH = r"(?:st|nd|rd|th|er|\.)?"
# Each form's three groups, and the orders in which they can stand.
_FORMS = {
    r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?": ("ymd",),
    r"(\d\d?)[-/](\d\d?)[-/](\d{4})": ("dmy", "mdy"),
    r"(\d\d?)[-/](\d\d?)[-/](\d\d)": ORDERS,
    rf"(\d\d?)\. ?(\d\d?)\. ?({_YEAR})": ("dmy",),  # no country puts the month first with dots
    rf"(\d\d?){_NTH}(?: de |[- /])?({_MONTH})\.?,?(?: de |[- /])?'?({_YEAR})": ("dmy",),
    rf"({_MONTH})\.?[- ](\d\d?){_NTH},?[- ]'?({_YEAR})": ("mdy",),
    rf"(\d{{4}})[- ]({_MONTH})\.?[- ](\d\d?)": ("ymd",),
}
_DATE = re.compile(rf"{_WEEKDAY}(?:{'|'.join(_FORMS)}){_TIME}(?!\d)", re.ASCII)


def _plain(text: str) -> str:
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(letters.lower().split())


@lru_cache(maxsize=32_768)
def readings(text: str) -> dict[str, date] | None:
    """The moments that a text can mean, by the order of its parts. None if it is no date."""
    if not (match := _DATE.fullmatch(_plain(text))):
        return None
    groups = match.groups()[1:]
    form = next(i for i in range(len(_FORMS)) if groups[3 * i])
    found = {}
    for order in list(_FORMS.values())[form]:
        with suppress(ValueError, KeyError):
            found[order] = _moment(dict(zip(order, groups[3 * form :], strict=False)), match)
    named = _WEEKDAYS.get(match["weekday"], ())
    return {order: day for order, day in found.items() if day.weekday() in named} or found


def _moment(parts: dict[str, str], match: re.Match[str]) -> date:
    (month,) = [int(parts["m"]) - 1] if parts["m"].isdigit() else _MONTHS[parts["m"]]
    year = int(parts["y"])
    century = 0 if len(parts["y"]) == 4 else 2000 if year < 80 else 1900
    day = date(year + century, month + 1, int(parts["d"]))
    if match["hour"] is None:
        return day
    hour = int(match["hour"])
    hour = hour % 12 + 12 * (match["half"] == "p") if match["half"] else hour
    clock = timedelta(hours=hour, minutes=int(match["minute"]), seconds=int(match["second"] or 0))
    if hour >= 24:  # the end of the day
        return day
    return datetime.combine(day, time()) + timedelta(seconds=clock.seconds)


def looks_like_date(value: object) -> bool:
    return isinstance(value, date) or (isinstance(value, str) and readings(value) is not None)


def day_orders(values: Iterable[object]) -> list[str]:
    """The orders that all dates like 25/12/27 in these values allow. All, if there are none."""
    orders = list(ORDERS)
    for text in {value for value in values if isinstance(value, str)}:
        for match in _DATE.finditer(_plain(text)):
            if (match[5] or match[8]) and (found := readings(match[0])):
                orders = [order for order in orders if order in found]
    return orders


def day_order(values: Iterable[object]) -> str | None:
    """How a table orders day, month and year, if its dates show it."""
    orders = day_orders(values)
    return orders[0] if len(orders) == 1 else None


def parse_moment(value: object, order: str | None = None) -> date:
    """A day or a clock time, unless it could be two. `order` is what `day_order` found."""
    if isinstance(value, date):
        return value
    found = readings(value) if isinstance(value, str) else None
    if found is None:
        raise InputError(f"{quote(value)} is not a date; write it like 2027-03-01")
    if not found:
        raise InputError(f"{quote(value)} is not a day of the calendar")
    if order in found:
        return found[order]
    days = sorted(set(map(as_day, found.values())))
    if len(days) > 1:
        spelt = " or ".join(
            f"{d.day} {MONTHS[d.month - 1].split()[0].title()} {d.year}" for d in days
        )
        raise InputError(f"{quote(value)} is ambiguous: {spelt}; write it like {days[0]}")
    return next(iter(found.values()))


def parse_date(value: object, order: str | None = None) -> date:
    return as_day(parse_moment(value, order))


def parse_holidays(value: object, order: str | None = None) -> list[date]:
    """Dates and ranges, such as `2027-05-03, 2027-12-24 to 2027-12-31`."""
    if not isinstance(value, str):
        return [parse_date(value)]
    text, position = _plain(value), 0
    days: list[date] = []
    for match in _DATE.finditer(text):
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
