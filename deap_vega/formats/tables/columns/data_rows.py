"""Which rows below a header hold data, and which are headings, remarks or the header again."""

from bisect import bisect_right
from collections.abc import Callable, Iterator

from deap_vega.formats.findings import Findings
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.numbers import looks_like_number
from deap_vega.formats.tables.columns.header import Header
from deap_vega.formats.tables.columns.layouts import ACTIVITIES, SETTINGS
from deap_vega.formats.tables.grids.grid import Grid, Row

Fault = Callable[[int, int, str], None]


def data_rows(header: Header, findings: Findings, fault: Fault) -> Iterator[int]:
    grid, used = header.grid, header.used
    titles, width, in_order = grid.rows[header.row], grid.widths.get(header.row), sorted(used)
    for row, cells in grid.rows.items():
        if header.first_row <= row <= header.row or cells == titles:
            continue
        if row > header.row and width and max(cells) > width and max(cells) not in used:
            cause = "the header has no such column; put quotes around a cell with a"
            fault(row, max(cells), f"{cause} {grid.separator!r} in it")
        if _is_overhead(header, row, cells):
            findings.warn(f"Row {row} of {grid.label} is not used; give it with --period-cost")
        elif row < header.row or used.isdisjoint(cells) or _is_heading(grid, row, in_order, fault):
            findings.leave_out(f"rows of {grid.label}", str(row))
        else:
            yield row


def _is_overhead(header: Header, row: int, cells: Row) -> bool:
    """Textbooks print the indirect cost above or below the activities."""
    apart = row < header.row or row - 1 not in header.grid.rows
    if not apart or len(cells) != 2 or header.layout is not ACTIVITIES:
        return False
    return vocabulary.meaning(SETTINGS.name, cells[min(cells)]) == "period cost"


def _is_heading(grid: Grid, row: int, used: list[int], fault: Fault) -> bool:
    """Whether it is one text, merged across the table. Any other such merge is a fault."""
    cells = grid.rows[row]
    for column in (c for c in cells if (row, c) in grid.spans and c in used) if grid.spans else ():
        if bisect_right(used, grid.spans[row, column]) > bisect_right(used, column):
            if len(cells.keys() & used) == 1 and not looks_like_number(cells[column]):
                return True
            fault(row, column, "the cell is merged across columns; give each its own value")
    return False
