"""Ghent University's ProTrack workbooks, where some plain titles have a meaning of their own."""

from deap_vega.formats.date_words import DAY_NAMES
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import key
from deap_vega.formats.tables.columns.layouts import ACTIVITIES, RESOURCES, SETTINGS, Layout
from deap_vega.formats.tables.grids.grid import Grid, Value, Workbook
from deap_vega.model.shifts import HOUR, shifts, shifts_text

_HEADER_ROW = 2
_HOURS, _WEEKDAYS, _HOLIDAYS = 2, 5, 7  # the agenda's columns; the first two hold Yes or No


def agenda_sheet(book: Workbook) -> str | None:
    return next((sheet for sheet in book.sheets if key(sheet) == "agenda"), None)


def is_protrack(grid: Grid) -> bool:
    titles = {key(str(title)) for title in grid.rows.get(_HEADER_ROW, {}).values()}
    return titles >= {"baselinestart", "resourcedemand", "costhour"}


def adapt(grids: dict[Layout, Grid], agenda: Grid | None, reading: Reading) -> None:
    """Rewrite its sheets in the terms of our own."""
    reading.by_the_hour = True
    _mark_summaries(grids[ACTIVITIES])
    if RESOURCES in grids:
        header = grids[RESOURCES].rows.get(_HEADER_ROW, {})
        header |= {c: "hourly rate" for c, title in header.items() if key(str(title)) == "costunit"}
    if agenda and SETTINGS not in grids:
        grids[SETTINGS] = _settings(agenda)


def _mark_summaries(grid: Grid) -> None:
    """Without WBS numbers, a summary differs from an activity only in having no variable cost."""
    header = grid.rows[_HEADER_ROW]
    columns = {key(str(title)): column for column, title in header.items()}
    if "wbs" not in columns:
        added, costs = max(header) + 1, (columns["costhour"], columns.get("variablecost"))
        for row, cells in grid.rows.items():
            if row > _HEADER_ROW:
                cells[added] = "no" if any(column in cells for column in costs) else "yes"
        header[added] = "summary"


def _settings(agenda: Grid) -> Grid:
    def chosen(column: int, count: int) -> list[int]:
        cells = (agenda.rows.get(2 + index, {}).get(column) for index in range(count))
        return [index for index, cell in enumerate(cells) if vocabulary.says(cell, "yes")]

    hours = shifts([(hour * HOUR, (hour + 1) * HOUR) for hour in chosen(_HOURS, 24)])
    lines: list[tuple[str, Value]] = [
        ("working hours", shifts_text(hours)),
        ("working days", ", ".join(DAY_NAMES[day] for day in chosen(_WEEKDAYS, 7))),
        *(
            ("holidays", own[_HOLIDAYS])
            for row, own in agenda.rows.items()
            if row > 1 and _HOLIDAYS in own
        ),
    ]
    settings = Grid(agenda.place, agenda.label)
    for row, line in enumerate(lines, 1):
        for column, value in enumerate(line, 1):
            settings.add(row, column, value)
    return settings
