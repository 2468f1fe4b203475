"""What one grid holds: a table on its side, or several tables below one another."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from deap_vega.formats.tables.cells.words import fold
from deap_vega.formats.tables.columns.contents import is_data, is_date
from deap_vega.formats.tables.columns.header_rows import HEADER_DEPTH, HeaderRows
from deap_vega.formats.tables.columns.layouts import (
    ACTIVITIES,
    ASSIGNMENTS,
    AVAILABILITY,
    ESTIMATES,
    LINK_COLUMNS,
    LINKS,
    RESOURCES,
    Layout,
)
from deap_vega.formats.tables.grids.grid import Grid

# The tables that are known by their header. They are tried in turn, so the choosier come first.
BY_CONTENT = (AVAILABILITY, LINKS, ESTIMATES, ASSIGNMENTS, RESOURCES)
_RESOURCE_SIGNS = {"id", "type", "capacity", "unit cost", "hourly rate"}


def holds(grid: Grid, layout: Layout, given: Mapping[str, str]) -> bool:
    """Whether a grid's header is that of a table which goes with the activities."""
    header = HeaderRows(grid, layout, given)
    if not header.complete:
        return False
    as_activities = HeaderRows(grid, ACTIVITIES, given).meanings
    if layout is LINKS:  # From and To are as often dates
        ends = [c for c, title in header.titles.items() if fold(title.text) in ("from", "to")]
        dated = any(is_date(cells[c]) for cells in grid.rows.values() for c in ends if c in cells)
        return "duration" not in as_activities and not dated
    if layout is RESOURCES:
        named = "name" in header.meanings and bool(header.meanings & _RESOURCE_SIGNS)
        return named and "duration" not in as_activities
    return layout is not ASSIGNMENTS or not as_activities.intersection(LINK_COLUMNS)


def upright(grid: Grid, given: Mapping[str, str]) -> Grid:
    """Textbooks also print a column for each activity, with the titles down the side."""
    if len(grid.rows) > HEADER_DEPTH or HeaderRows(grid, ACTIVITIES, given).complete:
        return grid
    turned = Grid(f"{grid.place} (with rows and columns swapped)", grid.label)
    places = {row: place for place, row in enumerate(grid.rows, 1)}
    for column, row in sorted((c, r) for r, cells in grid.rows.items() for c in cells):
        turned.add(column, places[row], grid.rows[row][column])
    return turned if HeaderRows(turned, ACTIVITIES, given).complete else grid


def stacked(grid: Grid, given: Mapping[str, str]) -> Iterator[tuple[Layout, Grid]]:
    """The activities, and the tables that follow them after empty rows, as GanttProject's do."""
    rows, starts = list(grid.rows), {0: ACTIVITIES}
    first = HeaderRows(grid, ACTIVITIES, given).row
    for index, (before, row) in enumerate(pairwise(rows), 1):
        cells = grid.rows[row].values()
        if row > before + 1 and before > first and len(cells) > 1 and not any(map(is_data, cells)):
            head, taken = grid.part([row]), starts.values()
            if layout := next(
                (o for o in BY_CONTENT if o not in taken and holds(head, o, given)), None
            ):
                starts[index] = layout
    for (begin, layout), end in zip(starts.items(), [*starts, len(rows)][1:], strict=True):
        yield layout, grid.part(rows[begin:end]) if len(starts) > 1 else grid
