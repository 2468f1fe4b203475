"""Finds a project's tables, reads them all, and raises every fault together."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from deap_vega.formats.dates import CalendarSettings
from deap_vega.formats.files import project_name
from deap_vega.formats.limits import MAX_FAULTS
from deap_vega.formats.tables.activities import read_activities, settle_unit
from deap_vega.formats.tables.csv_file import read_csv
from deap_vega.formats.tables.grid import Faults, Grid, TooManyFaults
from deap_vega.formats.tables.headers import ResourceNames
from deap_vega.formats.tables.layouts import (
    ACTIVITIES,
    AVAILABILITY,
    HEADER_DEPTH,
    RESOURCES,
    SETTINGS,
    Layout,
)
from deap_vega.formats.tables.resources import add_availability, read_resources
from deap_vega.formats.tables.settings import Settings, read_settings
from deap_vega.formats.tables.table import Table, open_table
from deap_vega.formats.tables.values import Reading
from deap_vega.formats.tables.words import key, nearest
from deap_vega.model import InputError, Project

if TYPE_CHECKING:
    from deap_vega.formats.tables.xlsx_file import Workbook

_LAYOUTS = (ACTIVITIES, RESOURCES, AVAILABILITY, SETTINGS)
# By table name. None stands for a table that is there, but could not be read.
Grids = dict[str, Grid | None]


def read_csv_files(
    path: Path,
    resources: Path | None,
    availability: Path | None,
    calendar: CalendarSettings,
    encoding: str | None,
) -> Project:
    def load(faults: Faults) -> Grids:
        grids: Grids = {}
        for layout, file in zip(_LAYOUTS, (path, resources, availability), strict=False):
            try:
                if file is not None:
                    grids[layout.name] = read_csv(file, layout, encoding)
            except InputError as error:
                faults.add(str(file), str(error))
                grids[layout.name] = None
        return grids

    return _read(path, load, calendar)


def read_workbook(path: Path, calendar: CalendarSettings) -> Project:
    from deap_vega.formats.tables.xlsx_file import Workbook

    def load(faults: Faults) -> Grids:
        try:
            book = Workbook(path)
            return {table: book.grid(sheet) for table, sheet in _sheets(book, faults).items()}
        except InputError as error:
            raise error.within(path) from None

    return _read(path, load, calendar)


def _sheets(book: "Workbook", faults: Faults) -> dict[str, str]:
    """The sheet of each table. Others are passed over, unless they look like a missing one."""
    found: dict[str, str] = {}
    for layout in _LAYOUTS:
        named = [sheet for sheet in book.sheets if layout.names_sheet(sheet)]
        named = [sheet for sheet in named if key(sheet) == layout.name] or named
        if len(named) > 1:
            faults.add(str(book.path), f"{' and '.join(named)} could each be the {layout.name}")
        if named:
            found[layout.name] = named[0]
    others = [sheet for sheet in book.sheets if sheet not in found.values()]
    for sheet in others if len(found) < len(_LAYOUTS) else ():
        grid = book.grid(sheet, HEADER_DEPTH)
        absent = [layout for layout in _LAYOUTS if layout.name not in found]
        like = next((layout for layout in absent if _resembles(sheet, grid, layout)), None)
        if like is not None:
            found[like.name] = sheet
        if like is not None and len(book.sheets) > 1:
            faults.add(grid.place, f'this looks like the {like.name} sheet; name it "{like.name}"')
    for sheet in others:
        if key(sheet) in ("holidays", "holiday") and book.grid(sheet, 1).rows:
            place = f"{book.path}, sheet {sheet}"
            faults.add(place, 'holidays go in the project sheet; or name this one "note: ..."')
    if ACTIVITIES.name not in found:
        sheets = ", ".join(list(book.sheets)[:20])
        faults.add(str(book.path), f'there is no sheet "activities" (there are: {sheets})')
    return found


def _resembles(sheet: str, grid: Grid, layout: Layout) -> bool:
    if not grid.rows or key(sheet).startswith(("note", "help")):
        return False
    if nearest(sheet, [layout.name]):
        return True
    if layout is not SETTINGS:
        return layout.fits(grid)
    labels = {field for cells in grid.rows.values() for field in layout.fields(cells)}
    return len(labels - {"name"}) > 1 and not ACTIVITIES.fits(grid)


def _read(path: Path, load: Callable[[Faults], Grids], calendar: CalendarSettings) -> Project:
    reading = Reading()
    try:
        return _project(path, load(reading.faults), calendar, reading)
    except TooManyFaults:
        raise reading.faults.error(f"{path}: stopped after {MAX_FAULTS:,} faults") from None


def _project(path: Path, grids: Grids, calendar: CalendarSettings, reading: Reading) -> Project:
    def table(layout: Layout, names: ResourceNames | None = None) -> Table | None:
        grid = grids.get(layout.name)
        if grid is not None and not grid.rows and layout is not ACTIVITIES:
            del grids[layout.name]  # an empty sheet is as good as none
            return None
        return open_table(grid, layout, reading, names) if grid else None

    settings = Settings()
    if sheet := grids.get(SETTINGS.name):
        settings = read_settings(sheet, calendar, reading)
    else:
        reading.calendar = calendar.over(None)
    priced = table(RESOURCES)
    resources = read_resources(priced) if priced else {}
    names = ResourceNames(resources, complete=bool(priced) or RESOURCES.name not in grids)
    if work := table(ACTIVITIES, names):
        settle_unit(work)
    if priced:
        priced.check_time_unit("unit cost")
    if changes := table(AVAILABILITY):
        add_availability(changes, resources, names)
    activities = read_activities(work, resources.values()) if work else []
    if reading.faults:
        raise reading.faults.error()
    try:
        return Project(
            activities,
            resources.values(),
            name=settings.name or project_name(path),
            calendar=reading.calendar,
            deadline=settings.deadline,
            period_cost=settings.period_cost,
        )
    except InputError as error:
        raise error.within(path) from None
