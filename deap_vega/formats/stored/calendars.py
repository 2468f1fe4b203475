"""Calendars in a JSON project: its own, and the named ones of activities, resources and lags."""

from itertools import count
from typing import Any

from deap_vega.formats.date_words import DAY_NAMES
from deap_vega.formats.dates import parse_working_days
from deap_vega.formats.files import quote
from deap_vega.formats.stored.json_values import Node, given, json_number
from deap_vega.model import Calendar, WorkCalendar
from deap_vega.model.shifts import Shifts, shifts, shifts_text
from deap_vega.model.work_calendar import AnyHours

_KEYS = ("name", "working_days", "holidays", "hours", "exceptions")
_DAYS = [name[:3] for name in DAY_NAMES]


class CalendarNames:
    """Gives each different calendar a name of its own as it is met."""

    def __init__(self) -> None:
        self.names: dict[WorkCalendar, str] = {}

    def of(self, calendar: WorkCalendar | None) -> str | None:
        if calendar is not None and calendar not in self.names:
            stem = calendar.name or "Calendar"
            numbered = (f"{stem} {number}" if number > 1 else stem for number in count(1))
            self.names[calendar] = next(n for n in numbered if n not in self.names.values())
        return None if calendar is None else self.names[calendar]


def calendar_to_dict(calendar: WorkCalendar, name: str) -> dict[str, Any]:
    dated = calendar if isinstance(calendar, Calendar) else None
    hours = {_DAYS[day]: shifts_text(own) for day, own in enumerate(calendar.hours or ()) if own}
    return given(
        name=name or None,
        start_date=dated and dated.start.isoformat(),
        working_days=[_DAYS[day] for day in calendar.working_days],
        holidays=[day.isoformat() for day in calendar.holidays] or None,
        hours=next(iter(hours.values())) if len(set(hours.values())) == 1 else hours or None,
        exceptions={day.isoformat(): shifts_text(own) for day, own in calendar.exceptions} or None,
        hours_per_day=dated and json_number(dated.hours_per_day),
    )


def project_calendar(node: Node) -> Calendar:
    node.fields(("start_date", *_KEYS, "hours_per_day"))
    hours = node.get("hours_per_day", Node.exact, None)
    return node.build(Calendar, node["start_date"].day(), hours_per_day=hours, **_pattern(node))


def named_calendars(root: Node) -> dict[str, WorkCalendar]:
    calendars: dict[str, WorkCalendar] = {}
    for node in root.each("calendars"):
        if (name := node["name"].text()) in calendars:
            raise node.fault(f"two calendars are named {quote(name)}")
        if "start_date" in node.fields():  # a project's calendar can serve as any other
            calendars[name] = project_calendar(node)
        else:
            node.fields(_KEYS)
            calendars[name] = node.build(WorkCalendar, **_pattern(node))
    return calendars


def _pattern(node: Node) -> dict[str, Any]:
    special = node.get("exceptions", Node.entries, None) or []
    return {
        "working_days": node.get("working_days", _working_days, None),
        "holidays": [day.day() for day in node.each("holidays")],
        "hours": node.get("hours", _hours, None),
        "exceptions": {key.day(): _shifts(own) for key, own in special},
        "name": node.get("name", Node.text, ""),
    }


def _working_days(node: Node) -> list[int]:
    return [day for item in node.items() for day in _days(item)]


def _days(node: Node) -> list[int]:
    return node.build(parse_working_days, node.text())


def _hours(node: Node) -> AnyHours:
    if not isinstance(node.value, dict):
        return shifts_text(_shifts(node))
    return {day: _shifts(own) for days, own in node.entries() for day in _days(days)}


def _shifts(node: Node) -> Shifts:
    return node.build(shifts, node.text())
