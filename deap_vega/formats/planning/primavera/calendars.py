"""Primavera's calendars, which it writes as nested brackets.

A node is `(0||name(key|value|...)(children))`. Below `DaysOfWeek`, day 1 is Sunday. Below
`Exceptions`, `d` counts days from 1899-12-30. A day's children are its shifts, from `s` to `f`.
"""

import re
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.planning.calendars import day_shifts, work_calendar
from deap_vega.formats.planning.primavera.tables import Row
from deap_vega.model import InputError, WorkCalendar
from deap_vega.model.shifts import DAY, HOUR, Shifts

_EPOCH = date(1899, 12, 30)
_TOKEN = re.compile(r"\(\d*\|\|([^()]*)\(([^()]*)\)\(|\)\)")
_TIME = re.compile(r"(\d\d?):([0-5]\d)(?::\d\d)?([AP]M)?", re.IGNORECASE)


class _Node(NamedTuple):
    name: str
    values: dict[str, str]
    children: list["_Node"]


class _Days(NamedTuple):
    """What one calendar says itself. Monday is weekday 0."""

    week: dict[int, Shifts]
    special: dict[date, Shifts]


class Calendars:
    """Each is worked out when first needed, so that a damaged one that is not used does no harm."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = {row["clndr_id"]: row for row in rows}
        self._known: dict[str, WorkCalendar | None] = {}

    def get(self, id: str, name: str) -> WorkCalendar | None:
        """None if the file lacks it, or it has no working week."""
        if id not in self._known:
            self._known[id] = self._inherited(id, name)
        return self._known[id]

    @cached_property
    def default(self) -> str:
        return next((id for id, row in self.rows.items() if row["default_flag"] == "Y"), "")

    def _inherited(self, id: str, name: str) -> WorkCalendar | None:
        """A calendar takes over the holidays of its base, and any weekdays that it leaves out."""
        days, seen = _Days({}, {}), set()
        while id in self.rows and id not in seen:
            seen.add(id)
            base = _days(self.rows[id])
            days = _Days(base.week | days.week, base.special | days.special)
            id = self.rows[id]["base_clndr_id"]
        return work_calendar(name, [days.week.get(day, ()) for day in range(7)], days.special)


def _days(row: Row) -> _Days:
    days = _Days({}, {})
    try:
        for part in (part for top in _nodes(row["clndr_data"]) for part in top.children):
            for day in part.children:
                if part.name == "DaysOfWeek":
                    days.week[(_count(day.name, 7) + 5) % 7] = _shifts(day)
                elif part.name == "Exceptions":
                    after = _count(day.values.get("d", ""), (date.max - _EPOCH).days - 1)
                    days.special[_EPOCH + timedelta(after)] = _shifts(day)
    except InputError as error:
        raise row.fault(f"the calendar {quote(row['clndr_name'])} is damaged: {error}") from None
    return days


def _nodes(data: str) -> list[_Node]:
    text, position = re.sub(r"[\s\x7f]+", "", data), 0
    stack = [_Node("", {}, [])]
    while (token := _TOKEN.match(text, position)) and (token[1] is not None or stack[1:]):
        position = token.end()
        if token[1] is None:
            stack.pop()
        else:
            words = token[2].split("|")
            node = _Node(token[1], dict(zip(words[::2], words[1::2], strict=False)), [])
            stack[-1].children.append(node)
            stack.append(node)
    if stack[1:] or text[position:].strip(")"):
        raise InputError(f"its brackets do not match at {quote(text[position:] or 'the end')}")
    return stack[0].children


def _count(words: str, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,7}", words) or int(words) > most:
        raise InputError(f"{quote(words)} is not a day")
    return int(words)


def _shifts(day: _Node) -> Shifts:
    given = (shift.values for shift in day.children if any(shift.values.values()))
    return day_shifts((_second(own.get("s", "")), _second(own.get("f", ""))) for own in given)


def _second(words: str) -> int:
    if match := _TIME.fullmatch(words):
        hour = int(match[1]) % 12 + 12 * (match[3].upper() == "PM") if match[3] else int(match[1])
        if (second := hour * HOUR + int(match[2]) * 60) <= DAY:
            return second
    raise InputError(f"{quote(words)} is not a time of day")
