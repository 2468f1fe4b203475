"""A project as a workbook that a planner can edit, and that reads back the same."""

import io
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from deap_vega.formats.cells import put
from deap_vega.formats.dates import DAY_NAMES
from deap_vega.formats.tables.layouts import ACTIVITIES, AVAILABILITY, RESOURCES, Layout
from deap_vega.formats.tables.links import Links
from deap_vega.formats.tables.values import could_be_date
from deap_vega.formats.tables.words import protect
from deap_vega.model import Calendar, InputError, Project

Line = Sequence[str | int | Decimal | date | None]

_TEXT_COLUMNS = ("id", "name", "predecessors", "mode", "resource")
_HELP: list[Line] = [
    ("sheet", "column", "what to write"),
    ("activities", "id", "A short name of your choice. Required. Add no start or end dummies."),
    (None, "name", "What the activity is called."),
    (
        None,
        "predecessors",
        "Ids, with commas between. A: start after A finishes. A FS+3: 3 periods after that. "
        "A SS+2: start 2 after A starts. A FF-1: finish no sooner than 1 before A finishes. "
        "A SF: finish after A starts.",
    ),
    (
        None,
        "mode",
        "One way to do the activity, a row for each. Exactly one is chosen. "
        "A further mode repeats the id or leaves it empty.",
    ),
    (None, "duration", "Whole periods (working days). Required. A milestone has 0."),
    (None, "fixed cost", "What this mode costs besides its resources."),
    (None, "earliest start", "A date, or a period counted from 0."),
    (None, "latest finish", "The last day of work, or the number of periods by which it is done."),
    (
        None,
        "a column per resource",
        "How much this mode uses: in each period if renewable, and otherwise in total.",
    ),
    (None, "notes", 'Any column whose title begins with "note" is yours, and is not read.'),
    ("resources", "name", "The title of this resource's column among the activities."),
    (
        None,
        "type",
        "renewable: there again in each period (people, machines). "
        "nonrenewable: used up (materials, a budget).",
    ),
    (None, "capacity", "How much there is. Empty means unlimited."),
    (None, "unit cost", "The price of one unit; of a renewable resource, for each period."),
    ("availability", "resource", "A renewable resource whose capacity differs for a while."),
    (None, "from, to", "The first and the last day or period. Both are included."),
    (None, "capacity", "How much there is during that time."),
    ("project", "start date", "The first day, like 2027-03-01. Without it there are no dates."),
    (None, "working days", "Like Mon-Fri, or Mon, Tue, Thu."),
    (None, "holidays", "A date in each cell, or ranges like 2027-12-24 to 2027-12-31."),
    (None, "deadline", "A date or period by which everything must be done."),
    (None, "period cost", "What each period of the project costs in overheads."),
]


def render(project: Project) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "deap-vega"
    titles = [_resource_title(resource.name) for resource in project.resources]
    _add_table(book, ACTIVITIES, _activities(project), titles).freeze_panes = "C2"
    _add_table(book, RESOURCES, _resources(project))
    _add_table(book, AVAILABILITY, _availability(project))
    for cell in _add_sheet(book, "project", [*_settings(project)])["B"]:
        cell.alignment = Alignment(horizontal="left")
    for cells in _add_sheet(book, "help", _HELP, widest=90).iter_rows(min_row=2):
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _resource_title(name: str) -> str:
    """In quotes, if the bare name would be taken for another column."""
    plain = not ACTIVITIES.field(name) and '"' not in name and protect(name) == name
    return name if plain else protect(f'"{name}"')


def _activities(project: Project) -> Iterator[Line]:
    links, calendar = Links([a.id for a in project.activities]), project.calendar
    for activity in project.activities:
        start = _moment(calendar, activity.earliest_start) if activity.earliest_start else None
        window = (start, _finish(calendar, activity.latest_finish))
        about = (protect(activity.name), links.spell(activity.predecessors))
        for number, mode in enumerate(activity.modes, 1):
            first = number == 1
            yield (
                protect(activity.id),
                *(about if first else (None, None)),
                None if len(activity.modes) == 1 and mode.name == "1" else protect(mode.name),
                mode.duration,
                mode.fixed_cost or None,
                *(window if first else (None, None)),
                *(mode.demands.get(resource.name) for resource in project.resources),
            )


def _resources(project: Project) -> Iterator[Line]:
    for resource in project.resources:
        kind = "renewable" if resource.renewable else "nonrenewable"
        yield protect(resource.name), kind, resource.capacity, resource.unit_cost or None


def _availability(project: Project) -> Iterator[Line]:
    for resource in project.resources:
        for span in resource.availability:
            ends = (_moment(project.calendar, period) for period in (span.first, span.last))
            yield protect(resource.name), *ends, span.capacity


def _settings(project: Project) -> Iterator[Line]:
    calendar = project.calendar
    days = calendar.working_days if calendar else ()
    yield "setting", "value"
    yield "name", protect(project.name)
    yield "start date", _date(calendar.start) if calendar else None
    yield "working days", ", ".join(DAY_NAMES[day][:3] for day in days)
    yield "deadline", _finish(calendar, project.deadline)
    yield "period cost", project.period_cost
    for index, day in enumerate((calendar and calendar.holidays) or [None]):
        yield None if index else "holidays", day and _date(day)


def _finish(calendar: Calendar | None, finish: int | None) -> str | int | date | None:
    return _moment(calendar, finish, -1) if finish else finish


def _moment(calendar: Calendar | None, period: int, shift: int = 0) -> str | int | date:
    if calendar is None:
        return period
    try:
        return _date(calendar.day(period + shift))
    except InputError:  # beyond the last date that there is
        return f"{period} periods" if could_be_date(period) else period


def _date(day: date) -> str | date:
    """As text, if it lies outside the years that spreadsheets hold reliably."""
    return day if 1910 <= day.year <= 9000 else day.isoformat()


def _add_table(
    book: Workbook, layout: Layout, lines: Iterator[Line], more: Sequence[str] = ()
) -> Worksheet:
    texts = [i for i, name in enumerate(layout.columns, 1) if name in _TEXT_COLUMNS]
    return _add_sheet(book, layout.name, [[*layout.columns, *more], *lines], texts)


def _add_sheet(
    book: Workbook, title: str, lines: list[Line], texts: Sequence[int] = (), widest: int = 45
) -> Worksheet:
    sheet: Worksheet = book.create_sheet(title)
    widths = [10] * len(lines[0])
    for row, line in enumerate(lines, 1):
        for column, value in enumerate(line, 1):
            if value is None and column not in texts:
                continue
            cell = put(sheet, row, column, value)
            widths[column - 1] = max(widths[column - 1], len(str(value)))
            if column in texts:
                cell.number_format = "@"  # so that a typed 1,2 or 007 does not become a number
            elif isinstance(value, Decimal):
                cell.number_format = "#,##0.00"
    for column, width in enumerate(widths, 1):
        dimension = sheet.column_dimensions[get_column_letter(column)]
        dimension.width = min(width + 3, widest)
        if column in texts:
            dimension.number_format = "@"
        sheet.cell(1, column).font = Font(bold=True)
        sheet.cell(1, column).fill = PatternFill("solid", fgColor="DDE6F0")
    sheet.freeze_panes = "A2"
    return sheet
