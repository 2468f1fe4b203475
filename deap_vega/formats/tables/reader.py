"""Finds a project's tables, reads them all, and raises every fault together."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from deap_vega.formats.dates import CalendarSettings
from deap_vega.formats.files import project_name, quote
from deap_vega.formats.limits import MAX_FAULTS
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.faults import TooManyFaults
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import as_text, fold, means_nothing
from deap_vega.formats.tables.columns.doubts import report_unused
from deap_vega.formats.tables.columns.layouts import (
    ACTIVITIES,
    ASSIGNMENTS,
    AVAILABILITY,
    CALENDARS,
    ESTIMATES,
    HOLIDAYS,
    LINKS,
    RESOURCES,
    SETTINGS,
    Layout,
)
from deap_vega.formats.tables.columns.parts import stacked, upright
from deap_vega.formats.tables.columns.sheets import Sheets
from deap_vega.formats.tables.columns.table import Table, open_table
from deap_vega.formats.tables.columns.titles import matches
from deap_vega.formats.tables.columns.unit_doubts import doubt_units
from deap_vega.formats.tables.grids.csv_file import read_csv
from deap_vega.formats.tables.grids.grid import Grid
from deap_vega.formats.tables.grids.workbooks import open_workbook
from deap_vega.formats.tables.plan import protrack
from deap_vega.formats.tables.plan.activities import Work, place_logic_faults, read_work
from deap_vega.formats.tables.plan.availability import add_availability
from deap_vega.formats.tables.plan.calendars import read_calendars, settle_calendar
from deap_vega.formats.tables.plan.export_dates import ExportDates
from deap_vega.formats.tables.plan.resources import Pool
from deap_vega.formats.tables.plan.settings import Settings
from deap_vega.model import InputError, Project
from deap_vega.model.values import Moment

Grids = dict[Layout, Grid]
_BESIDE = (RESOURCES, AVAILABILITY, CALENDARS, LINKS, ASSIGNMENTS, ESTIMATES)


def read_csv_files(
    path: Path,
    resources: Path | None,
    availability: Path | None,
    calendar: CalendarSettings,
    encoding: str | None,
    columns: Mapping[str, str],
) -> Project:
    def load(reading: Reading) -> Grids:
        grids: Grids = {}
        files = {ACTIVITIES: path, RESOURCES: resources, AVAILABILITY: availability}
        for layout, file in files.items():
            try:
                if file is not None:
                    grids[layout] = read_csv(file, partial(_is_title, layout, reading), encoding)
            except InputError as error:
                reading.faults.add(str(file), str(error))
        if reading.faults:
            raise reading.faults.error()
        return grids

    return _read(path, load, calendar, columns)


def read_workbook(
    path: Path, calendar: CalendarSettings, columns: Mapping[str, str], sheet: str | None
) -> Project:
    def load(reading: Reading) -> Grids:
        try:
            book = open_workbook(path)
            sheets = Sheets(book, path, reading, sheet)
            grids = {layout: book.grid(name) for layout, name in sheets.found.items()}
            agenda = None
            if protrack.is_protrack(grids[ACTIVITIES]):
                agenda = protrack.agenda_sheet(book)
                protrack.adapt(grids, book.grid(agenda) if agenda else None, reading)
            sheets.report_unused(agenda)
            return grids
        except InputError as error:
            raise error.within(path) from None

    return _read(path, load, calendar, columns)


def _is_title(layout: Layout, reading: Reading, text: str) -> bool:
    text = text.strip(' "')
    return fold(text) in reading.meanings or (len(text) > 1 and bool(matches(layout.name, text)))


def _read(
    path: Path,
    load: Callable[[Reading], Grids],
    calendar: CalendarSettings,
    columns: Mapping[str, str],
) -> Project:
    reading = Reading({fold(title): meaning for title, meaning in columns.items()})
    try:
        grids = load(reading)
        main = upright(grids.pop(ACTIVITIES), reading.meanings)
        for layout, part in stacked(main, reading.meanings):
            if grids.setdefault(layout, part) is not part:
                reading.findings.warn(f"The {layout.name} below the activities are not used")
        return _project(path, grids, calendar, reading)
    except TooManyFaults:
        raise reading.faults.error(f"{path}: stopped after {MAX_FAULTS:,} faults") from None


def _project(path: Path, grids: Grids, given: CalendarSettings, reading: Reading) -> Project:
    """Each step needs those before it: units follow from the calendar, and rates from units."""
    settings = Settings(grids.get(SETTINGS, Grid(str(path), "")), reading)
    tables, pool = _open_tables(path, grids, reading)
    dates = ExportDates(tables[ACTIVITIES])
    if CALENDARS in tables:
        read_calendars(tables[CALENDARS])
    settle_calendar(settings, grids.get(HOLIDAYS), given, tables[ACTIVITIES])
    pool.read()
    waived = any(map(means_nothing, settings.cells("status date")))
    status: Moment | None = given.status_date
    if status is None and not waived:
        status = settings.one("status date", partial(dates.moment, finish=True))
    work = read_work(tables, pool, dates, status)
    if AVAILABILITY in tables:
        add_availability(tables[AVAILABILITY], pool)
    pool.check_names()
    pool.size_by_assignments()
    for table in tables.values():
        report_unused(table.header, reading.findings)
        doubt_units(table.header, reading.findings)
    return _build(path, settings, work._replace(status=status) if waived else work, pool)


def _open_tables(path: Path, grids: Grids, reading: Reading) -> tuple[dict[Layout, Table], Pool]:
    """The activities' header is read last, since it may name resources."""
    opened = {own: open_table(grids[own], own, reading) for own in _BESIDE if own in grids}
    pool = Pool(opened.get(RESOURCES), reading)
    opened = {ACTIVITIES: open_table(grids[ACTIVITIES], ACTIVITIES, reading, pool.titles)} | opened
    _check_given_meanings(path, reading)
    if None in opened.values():
        raise reading.faults.error()
    return {layout: table for layout, table in opened.items() if table}, pool


def _build(path: Path, settings: Settings, work: Work, pool: Pool) -> Project:
    values, reading = settings.values, settings.values.reading
    # Where nothing else says what a period is, "per week" means that it is a week.
    units = settings.units if reading.calendar or work.tasks.table.duration_unit else {}
    overhead = partial(values.cents_per_period, unit=units.get("period cost"))
    options = {
        "name": settings.one("name", as_text) or project_name(path),
        "calendar": reading.calendar,
        "deadline": settings.one("deadline", partial(values.finish, unit=units.get("deadline"))),
        "period_cost": settings.one("period cost", overhead),
        "phases": work.phases,
        "status_date": work.status,
    }
    refusal = None
    if not reading.faults:
        try:
            return reading.findings.build(work.activities, pool.resources.values(), **options)
        except InputError as error:
            refusal = error.within(path)
    place_logic_faults(work, pool)
    raise reading.faults.error() if reading.faults or refusal is None else refusal


def _check_given_meanings(path: Path, reading: Reading) -> None:
    for title, meaning in reading.meanings.items():
        if title in reading.retitled:
            continue
        cause = f"no table has a column {quote(title)} that could be {quote(meaning)}"
        if not any(matches(layout.name, meaning) for layout in (ACTIVITIES, *_BESIDE)):
            known = ", ".join(vocabulary.meanings(ACTIVITIES.name))
            cause = f"{quote(meaning)} is no resource's name, and none of: {known}"
        reading.faults.add(str(path), f"--column: {cause}")
