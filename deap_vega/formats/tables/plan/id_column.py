"""Which column tells the activities apart, in a table that has none for just that."""

from itertools import groupby

from deap_vega.formats.tables.cells.numbers import looks_like_number
from deap_vega.formats.tables.columns.contents import mostly
from deap_vega.formats.tables.columns.layouts import ID_COLUMNS
from deap_vega.formats.tables.columns.table import Table


def id_column(table: Table) -> int:
    """0 if no column does, so that the rows' numbers have to."""
    if table.has("id"):
        return table.column("id")
    columns = [column for meaning in ID_COLUMNS for column in table.columns(meaning)]
    labels = table.columns("label")
    counters = [c for c in labels[1:] if mostly(looks_like_number, table.header.sample(c))]
    if counters and columns[0] == labels[0]:
        columns.insert(0, counters[0])
    if table.has("mode"):  # so its rows are meant to repeat
        return next(iter(columns), table.column("name"))
    return next((column for column in columns if _tells_apart(table, column)), 0)


def _tells_apart(table: Table, column: int) -> bool:
    """Whether each value stands in one run of rows, which has one name."""
    name = next((c for m in ("name", "label") for c in table.columns(m) if c != column), 0)
    rows = (row for row in table.rows if table.cell(row, column) is not None)
    runs = [
        (id, {table.cell(row, name) for row in run} - {None})
        for id, run in groupby(rows, key=lambda row: table.cell(row, column))
    ]
    return bool(runs) and len(dict(runs)) == len(runs) and all(len(n) < 2 for _, n in runs)
