"""A grid with its header found: rows whose cells are read by column name."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from deap_vega.formats.dates import day_order
from deap_vega.formats.tables.grid import Grid, Row, Value
from deap_vega.formats.tables.headers import Header, ResourceNames, read_header
from deap_vega.formats.tables.layouts import Layout, split_unit
from deap_vega.formats.tables.numbers import (
    NumberStyle,
    decimal_marks,
    looks_like_number,
    time_unit,
)
from deap_vega.formats.tables.values import AlreadyReported, Reading, Values
from deap_vega.formats.tables.words import means_nothing
from deap_vega.model import InputError

T = TypeVar("T")

_NUMBERS = ("duration", "fixed cost", "capacity", "unit cost")
_MOMENTS = ("earliest start", "latest finish", "from", "to")
_SCALED = re.compile(r"(?i)000|thousand|million|\b[kmt] ?(?:[€$£]|eur|usd)|[€$£] ?[km]\b|^k$|万|千")


def values_for(
    reading: Reading, numbers: Iterable[Value], dates: Iterable[Value], separator: str | None = None
) -> Values:
    """The reader for a table that holds these numbers and dates."""
    marks = decimal_marks(numbers)
    # Spreadsheets separate fields with commas only where the decimal mark is a point.
    hints = marks or ({"."} if separator == "," else reading.marks)
    style = NumberStyle(next(iter(hints)) if len(hints) == 1 else None)
    reading.marks = reading.marks | marks
    return Values(reading, style, day_order(dates))


def open_table(
    grid: Grid, layout: Layout, reading: Reading, resources: ResourceNames | None = None
) -> "Table | None":
    header = read_header(grid, layout, resources or ResourceNames(), reading.faults)
    return None if header is None else Table(grid, header, reading)


class Table:
    def __init__(self, grid: Grid, header: Header, reading: Reading) -> None:
        self.grid, self.header, self.reading = grid, header, reading
        self._used = sorted(header.used)
        self.rows = [row for row, cells in grid.rows.items() if self._holds_data(row, cells)]
        numbers = [*self._columns(_NUMBERS), *header.demands.values()]
        moments = self._cells(self._columns(_MOMENTS))
        self.values = values_for(reading, self._cells(numbers), moments, grid.separator)
        for name in ("fixed cost", "unit cost"):
            if _SCALED.search(self.unit(name)):
                self.fault(header.row, name, "give prices in full, not in thousands or millions")

    def cell(self, row: int, name: str) -> Value | None:
        return self.grid.rows[row].get(self.header.fields.get(name, 0))

    def unit(self, name: str) -> str:
        """The unit that a column's title states, if any."""
        return split_unit(self.header.titles.get(self.header.fields.get(name, 0), ""))[1].strip()

    def check_time_unit(self, *names: str) -> None:
        for name in names:
            unit = time_unit(self.unit(name).removeprefix("per "))
            if unit not in (None, "periods", self.reading.unit):
                cause = f"this column is in {unit}, but the periods are {self.reading.unit}"
                self.fault(self.header.row, name, cause)

    def read(self, row: int, column: str | int, parse: Callable[[Value], T]) -> T | None:
        """A cell's value. None if it is empty, or if it is faulty, which is then recorded."""
        number = self.header.fields.get(column, 0) if isinstance(column, str) else column
        if (value := self.grid.rows[row].get(number)) is None:
            return None
        try:
            return parse(value)
        except AlreadyReported:
            return None
        except InputError as error:
            for cause in error.faults:
                self.fault(row, number, cause)
            return None

    def optional(self, row: int, column: str | int, parse: Callable[[Value], T]) -> T | None:
        """As `read`, where a dash or "n/a" is as good as an empty cell."""
        return self.read(row, column, lambda value: None if means_nothing(value) else parse(value))

    def required(
        self, row: int, name: str, parse: Callable[[Value], T], hint: str = ""
    ) -> T | None:
        if self.cell(row, name) is None:
            self.fault(row, name, f"the cell is empty{hint}")
        return self.read(row, name, parse)

    def fault(self, row: int, column: str | int, cause: str) -> None:
        number = self.header.fields.get(column, 0) if isinstance(column, str) else column
        title = " ".join(self.header.titles.get(number, "")[:60].split())
        self.reading.faults.add(self.grid.place, cause, row, number, title)

    def _columns(self, names: Iterable[str]) -> list[int]:
        return [self.header.fields[name] for name in names if name in self.header.fields]

    def _cells(self, columns: list[int]) -> Iterator[Value]:
        wanted = set(columns)
        for row in self.rows:
            yield from (value for c, value in self.grid.rows[row].items() if c in wanted)

    def _holds_data(self, row: int, cells: Row) -> bool:
        """False for titles, repeated headers, headings merged across the table, and mere notes."""
        if row <= self.header.row or cells == self.grid.rows[self.header.row]:
            return False
        width = self.grid.widths.get(self.header.row)
        if width and max(cells) > width:
            cause = "the header has no such column; put quotes around a cell with a"
            self.fault(row, max(cells), f"{cause} {self.grid.separator!r} in it")
        filled = [column for column in cells if column in self.header.used]
        for column in filled if self.grid.spans else ():
            last = self.grid.spans.get((row, column), column)
            if bisect_right(self._used, last) > bisect_right(self._used, column):
                if len(filled) == 1 and not looks_like_number(cells[column]):
                    return False
                self.fault(
                    row, column, "the cell is merged across columns; give each its own value"
                )
        return bool(filled)
