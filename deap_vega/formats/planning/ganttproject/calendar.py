"""GanttProject's one calendar, in whole days."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import recurring_years
from deap_vega.formats.planning.ganttproject.plan import Fields, Plan
from deap_vega.model import Calendar, InputError
from deap_vega.model.shifts import OFFICE_HOURS

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def read_calendar(plan: Plan, first: date, last: date, findings: Findings) -> Calendar:
    """`first` and `last` are the plan's own dates."""
    week = _working_days(plan)
    working: dict[date, bool] = {}
    events = (event for event in plan.fields("calendars", "date") if event["type"] != "NEUTRAL")
    for event in sorted(events, key=lambda event: bool(event["year"])):  # a single date wins
        works = event["type"] == "WORKING_DAY"
        working |= dict.fromkeys(_days(event, recurring_years(first, last)), works)
    if any(True for _ in plan.root.all("calendars", "day-types", "days", "day")):
        findings.leave_out("the calendar's day types")
    special = {day: works for day, works in working.items() if works != (day.weekday() in week)}
    return Calendar(
        first,
        week,
        [day for day, works in special.items() if not works and day >= first],
        exceptions={day: OFFICE_HOURS for day, works in special.items() if works and day >= first},
    )


def _working_days(plan: Plan) -> list[int]:
    """In the file, 1 marks a day off. Weekends may be for show only."""
    shown = plan.fields("calendars", "day-types", "only-show-weekends")
    if any(option["value"] == "true" for option in shown):
        return list(range(7))
    for week in plan.fields("calendars", "day-types", "default-week"):
        if days := [day for day, name in enumerate(_WEEKDAYS) if week[name] != "1"]:
            return days
        raise InputError("the calendar has no working day, so no task can be done")
    return list(range(5))


def _days(event: Fields, years: range) -> Iterator[date]:
    """With no year, it comes every year that has the day."""
    month, day = event.whole("month", 12), event.whole("date", 31)
    try:
        single = date(event.whole("year", date.max.year) if event["year"] else 2000, month, day)
    except ValueError:
        raise event.fault(f"{event['year']}-{month}-{day} is not a date") from None
    for year in [single.year] if event["year"] else years:
        with suppress(ValueError):
            yield single.replace(year=year)
