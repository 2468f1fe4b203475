"""The project's calendar, and the other calendars that a sheet of their own names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import chain

from deap_vega.formats.dates import (
    CalendarSettings,
    day_order,
    looks_like_date,
    parse_date,
    parse_holidays,
    parse_working_days,
)
from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_SETTINGS
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.lengths import Units
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import as_text, fold, means_nothing
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Grid, Value
from deap_vega.formats.tables.plan.export_calendar import guess_calendar
from deap_vega.formats.tables.plan.settings import Settings
from deap_vega.model import Calendar, InputError, WorkCalendar
from deap_vega.model.shifts import HOUR, OFFICE_HOURS, Shifts, shifts
from deap_vega.model.values import Number, ratio, whole


@dataclass
class _Draft:
    row: int
    week: dict[int, Shifts | None] = field(default_factory=dict)  # None: the usual hours
    days: dict[date, Shifts] = field(default_factory=dict)


def read_calendars(table: Table) -> None:
    """Each row gives some weekdays or dates of a calendar their hours, or takes them off."""
    drafts: dict[str, _Draft] = {}
    name = None
    for row in table.rows:
        name = table.read(row, "calendar", as_text) or name
        if name is None:
            table.fault(row, "calendar", "the first calendar has no name")
            continue
        draft, hours = drafts.setdefault(name, _Draft(row)), table.read(row, "hours", _hours)
        for day in table.required(row, "days", _days) or ():
            if isinstance(day, date):
                draft.days[day] = OFFICE_HOURS if hours is None else hours
            else:
                draft.week[day] = hours
    for name, draft in drafts.items():
        working = [day for day, own in draft.week.items() if own != ()] if draft.week else None
        timed = any(draft.week.values())
        week = {d: OFFICE_HOURS if own is None else own for d, own in draft.week.items()}
        try:
            table.reading.calendars[fold(name)] = WorkCalendar(
                working, hours=week if timed else None, exceptions=draft.days, name=name
            )
        except InputError as error:
            table.fault(draft.row, "calendar", str(error))


def _hours(value: Value) -> Shifts:
    return () if vocabulary.says(value, "off") or means_nothing(value) else shifts(as_text(value))


def _days(value: Value) -> list[date] | list[int]:
    dated = isinstance(value, date) or any(map(str.isdigit, as_text(value)))
    return parse_holidays(value) if dated else parse_working_days(value)


def named_calendar(reading: Reading, value: Value) -> WorkCalendar | None:
    name = as_text(value)
    if fold(name) in reading.calendars:
        reading.need_calendar("a calendar")
        return reading.calendars[fold(name)]
    if means_nothing(name) or vocabulary.says(name, "usual calendar"):
        return None
    raise InputError(f"the calendars sheet has no calendar {quote(name)}")


def check_calendar_column(table: Table) -> None:
    """An export names its calendars, but does not say when they work."""
    if table.has("calendar") and not table.reading.calendars:
        names = dict.fromkeys(str(v) for v in table.cells("calendar") if not means_nothing(v))
        if others := [name for name in names if not vocabulary.says(name, "usual calendar")]:
            words = "These calendars are named but not described, so the project's is used"
            table.reading.findings.warn(words, *others)
        table.drop("calendar")


def settle_calendar(
    settings: Settings, holidays: Grid | None, given: CalendarSettings, table: Table
) -> None:
    """Flags come before the project sheet, and that before what an export's dates show."""
    reading, order = settings.values.reading, settings.values.day_order
    before = len(reading.faults)
    start = given.start or settings.one("start date", partial(parse_date, order=order))
    reading.calendar_failed = len(reading.faults) > before and start is None
    named = _project_calendar(settings)
    days = given.working_days or tuple(chain(*settings.all("working days", parse_working_days)))
    days = days or (named.working_days if named else ())
    closed = given.holidays
    if closed is None:
        closed = (*(named.holidays if named else ()), *_holidays(settings, holidays))
    hours = settings.one("working hours", lambda value: shifts(as_text(value)))
    day_hours = settings.one("hours per day", settings.values.count)
    guess = guess_calendar(table, days, closed, bool(hours or day_hours or named))
    start, days = start or guess.start, guess.week
    try:
        plain = CalendarSettings(start, days or None, closed).over(None)
        reading.calendar = plain and Calendar(
            plain.start,
            plain.working_days,
            plain.holidays,
            hours=(hours,) * 7 if hours else named.hours if named else None,
            exceptions=named.exceptions if named else (),
            hours_per_day=day_hours,
            name=named.name if named else "",
        )
    except InputError as error:
        if not reading.calendar_failed:
            reading.faults.add(settings.grid.place, str(error))
        reading.calendar_failed = True
    reading.keeps_dates = bool(reading.format > 1 or reading.calendars or hours)
    reading.units = _units(reading.calendar, table.duration_unit, day_hours or guess.day_hours)


def _units(calendar: Calendar | None, unit: str | None, day_hours: Number | None) -> Units:
    """`Duration (weeks)` makes the periods weeks, unless a calendar makes them days."""
    if calendar:
        hours = day_hours or ratio(calendar.period_seconds, HOUR)
        return Units("days", hours, len(calendar.working_days))
    return Units("days" if unit in (None, "periods") else str(unit), day_hours or 8)


def _project_calendar(settings: Settings) -> WorkCalendar | None:
    reading = settings.values.reading
    name = settings.one("calendar", as_text)
    if name and fold(name) not in reading.calendars and not means_nothing(name):
        reading.findings.warn("The project's calendar is named but not described", name)
    return reading.calendars.get(fold(name or ""))


def _holidays(settings: Settings, sheet: Grid | None) -> list[date]:
    days: list[date] = []

    def add(value: Value) -> None:
        if len(days) <= MAX_SETTINGS:
            days.extend(parse_holidays(value, settings.values.day_order))
            whole(len(days), "the number of holidays", MAX_SETTINGS)

    settings.all("holidays", add)
    return [*days, *(_holiday_sheet(sheet, settings.values.reading) if sheet else ())]


def _holiday_sheet(sheet: Grid, reading: Reading) -> Iterator[date]:
    """A date in each row, or the first and the last of a break. Words are remarks."""
    order = day_order(value for cells in sheet.rows.values() for value in cells.values())
    count = 0
    for row, cells in sheet.rows.items():
        try:
            days = [parse_date(value, order) for value in cells.values() if looks_like_date(value)]
            if len(days) == 2:
                days = parse_holidays(f"{days[0]} to {days[1]}")
            whole(count := count + len(days), "the number of holidays", MAX_SETTINGS)
        except InputError as error:
            reading.faults.add(sheet.place, str(error), row)
            return
        if not days and any(re.search(r"\d", str(value)) for value in cells.values()):
            reading.findings.warn(f"These rows of {sheet.label} hold no date", str(row))
        yield from days
