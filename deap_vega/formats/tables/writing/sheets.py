"""What each sheet holds: its titles, and a record of cells by title for each row."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from deap_vega.formats.date_words import DAY_NAMES
from deap_vega.formats.tables.cells.reading import LATEST_FORMAT
from deap_vega.formats.tables.cells.words import protect
from deap_vega.formats.tables.columns.layouts import ACTIVITIES, AVAILABILITY, CALENDARS, RESOURCES
from deap_vega.formats.tables.columns.titles import matches
from deap_vega.formats.tables.writing.row_order import row_order
from deap_vega.formats.tables.writing.spelling import (
    Cell,
    Speller,
    day,
    flag,
    number,
    price,
    shares,
)
from deap_vega.model import Activity, Mode, Phase, Project, WorkCalendar
from deap_vega.model.shifts import shifts_text
from deap_vega.model.values import moment_text

Record = dict[str, Cell]
_MOST_DEMAND_COLUMNS = 12  # with more resources, a list in one column is easier to read


class Sheet(NamedTuple):
    name: str
    titles: Sequence[str]  # always there; the others in the records are, if they are filled
    records: list[Record]
    depths: Sequence[int] = ()  # of each record in the outline

    @property
    def columns(self) -> list[str]:
        filled = {
            t for record in self.records for t, cell in record.items() if cell not in (None, "")
        }
        given = (title for record in self.records for title in record if title in filled)
        return [*dict.fromkeys([*self.titles, *given])]


def project_sheets(project: Project) -> list[Sheet]:
    spell = Speller(project)
    settings = Sheet("project", ("setting", "value"), [*_settings(spell)])
    sheets = [
        _activities(spell),
        Sheet(RESOURCES.name, RESOURCES.core, [*_resources(spell)]),
        Sheet(AVAILABILITY.name, AVAILABILITY.core, [*_availability(spell)]),
    ]
    calendars = [line for pair in spell.calendars.items() for line in _calendar(*pair)]
    return [
        *sheets,
        *([Sheet(CALENDARS.name, ("calendar", "days", "hours"), calendars)] if calendars else []),
        settings,
    ]


def _activities(spell: Speller) -> Sheet:
    project = spell.project
    listed = not spell.plain and len(project.resources) > _MOST_DEMAND_COLUMNS
    demands = {} if listed else {r.name: _resource_title(r.name) for r in project.resources}
    records, depths = [], []
    parts, places = row_order(project)
    for part in parts:
        head: Record = {
            "id": protect(part.id),
            "name": protect(part.name),
            "predecessors": spell.links(part.predecessors),
        }
        if isinstance(part, Phase):
            lines = [head | {"summary": "yes", "parent": part.parent and protect(part.parent)}]
        else:
            lines = [{"id": head["id"]} | _mode(spell, part, m, demands) for m in part.modes]
            lines[0] |= head | _timing(spell, part) | _progress(spell, part)
        lines[0]["position"] = places.get(part.id)
        records += lines
        depths += [sum(1 for _ in project.outline.around(part))] * len(lines)
    titles = [*ACTIVITIES.core, *(["resources"] if listed else demands.values())]
    return Sheet(
        ACTIVITIES.name, titles + ["summary", "parent"] * bool(project.phases), records, depths
    )


def _resource_title(name: str) -> str:
    """In quotes, if the bare name would be taken for another column."""
    taken = any(match.rank == 0 or not match.weak for match in matches(ACTIVITIES.name, name))
    return name if not taken and '"' not in name and protect(name) == name else protect(f'"{name}"')


def _mode(spell: Speller, activity: Activity, mode: Mode, titles: dict[str, str]) -> Record:
    estimate = mode.estimate
    length = number if mode.elapsed else spell.length
    return {
        "mode": None if len(activity.modes) == 1 and mode.name == "1" else protect(mode.name),
        "duration": spell.duration(mode),
        "fixed cost": price(mode.fixed_cost or None),
        **{titles[name]: number(n) for name, n in mode.demands.items() if titles},
        "resources": None if titles else shares(mode.demands),
        "paid work": shares(mode.work),
        "optimistic": length(estimate.optimistic) if estimate else None,
        "most likely": length(estimate.most_likely) if estimate else None,
        "pessimistic": length(estimate.pessimistic) if estimate else None,
        "distribution": "pert" if estimate and estimate.distribution == "pert" else None,
    }


def _timing(spell: Speller, activity: Activity) -> Record:
    return {
        "parent": activity.phase and protect(activity.phase),
        "earliest start": spell.start(activity.earliest_start or None),
        "latest finish": spell.finish(activity.latest_finish),
        "soft deadline": spell.finish(activity.due),
        "late cost": price(activity.late_cost),
        "pinned start": spell.start(activity.pinned),
        "as late as possible": flag(activity.as_late_as_possible),
        "calendar": spell.calendar(activity.calendar),
        "ignore resource calendars": flag(activity.ignore_resource_calendars),
        "planned start": spell.start(activity.planned_start),
        "planned finish": spell.finish(activity.planned_finish),
    }


def _progress(spell: Speller, activity: Activity) -> Record:
    if (progress := activity.progress) is None:
        return {}
    return {
        "actual start": spell.start(progress.actual_start),
        "actual finish": spell.finish(progress.actual_finish),
        "remaining duration": spell.length(progress.remaining),
        "resume": spell.start(progress.resume),
        "retained logic": flag(progress.retained_logic),
    }


def _resources(spell: Speller) -> Iterator[Record]:
    for resource in spell.project.resources:
        yield {
            "name": protect(resource.name),
            "type": "renewable" if resource.renewable else "nonrenewable",
            "capacity": number(resource.capacity),
            "unit cost": price(resource.unit_cost or None),
            "calendar": spell.calendar(resource.calendar),
            "days off": "; ".join(map(moment_text, resource.days_off)),
            "strict": None if resource.strict else "no",
        }


def _availability(spell: Speller) -> Iterator[Record]:
    for resource in spell.project.resources:
        for span in resource.availability:
            yield {
                "resource": protect(resource.name),
                "from": spell.start(span.first),
                "to": spell.start(span.last),
                "capacity": number(span.capacity),
            }


def _calendar(name: str, calendar: WorkCalendar) -> Iterator[Record]:
    week = calendar.week
    for hours, days in groupby(calendar.working_days, key=week.__getitem__):
        own = shifts_text(hours) if calendar.hours else None
        yield {"calendar": name, "days": _weekdays(list(days)), "hours": own}
    special: list[tuple[date, str]] = [(closed, "off") for closed in calendar.holidays]
    special += ((other, shifts_text(hours)) for other, hours in calendar.exceptions)
    for when, text in sorted(special):
        yield {"calendar": name, "days": day(when), "hours": text}


def _weekdays(days: Sequence[int]) -> str:
    return ", ".join(DAY_NAMES[own][:3] for own in days)


def _settings(spell: Speller) -> Iterator[Record]:
    project, calendar = spell.project, spell.project.calendar
    settings: Record = {
        "name": protect(project.name),
        "start date": day(calendar.start) if calendar else None,
    }
    timed = calendar and (calendar.hours or calendar.exceptions)
    if timed:
        settings["calendar"] = spell.calendar(calendar)
    else:
        settings["working days"] = _weekdays(calendar.working_days if calendar else ())
    settings |= {
        "deadline": spell.finish(project.deadline),
        "period cost": price(project.period_cost),
    }
    if not spell.plain:
        unreported = project.status_date is None and any(a.progress for a in project.activities)
        settings["hours per day"] = number(calendar.hours_per_day) if calendar else None
        settings["status date"] = "none" if unreported else spell.finish(project.status_date)
        settings["workbook format"] = LATEST_FORMAT
    yield from ({"setting": name, "value": value} for name, value in settings.items())
    for index, closed in enumerate((calendar and not timed and calendar.holidays) or [None]):
        yield {"setting": None if index else "holidays", "value": closed and day(closed)}
