"""A grid with its header found: rows whose cells are read by the meaning of their column."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cached_property, partial
from typing import TypeVar

from deap_vega.formats.dates import day_order
from deap_vega.formats.tables.cells.faults import column_flag
from deap_vega.formats.tables.cells.lengths import Length
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.numbers import NumberStyle, decimal_marks
from deap_vega.formats.tables.cells.reading import AlreadyReported, Reading
from deap_vega.formats.tables.cells.values import Values
from deap_vega.formats.tables.cells.words import means_nothing
from deap_vega.formats.tables.columns.contents import LENGTHS, MOMENTS, PRICES
from deap_vega.formats.tables.columns.data_rows import data_rows
from deap_vega.formats.tables.columns.doubts import missing_columns, refuse_misspelt
from deap_vega.formats.tables.columns.header import Header
from deap_vega.formats.tables.columns.layouts import CRASH_COLUMNS, DURATION_COLUMNS, Layout
from deap_vega.formats.tables.columns.titles import title_scale
from deap_vega.formats.tables.grids.grid import Grid, Value
from deap_vega.model import InputError

T = TypeVar("T")
Column = str | int  # a meaning, or a column's number
Parse = Callable[[Value], T]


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
    grid: Grid, layout: Layout, reading: Reading, resources: Names | None = None
) -> "Table | None":
    """None if the header lacks a column that the rows cannot be read without."""
    header, before = Header(grid, layout, reading, resources or Names()), len(reading.faults)
    refuse_misspelt(header)
    if cause := missing_columns(header):
        if len(reading.faults) == before:
            reading.faults.add(grid.place, cause, header.row)
        return None
    return Table(grid, header, reading)


class Table:
    def __init__(self, grid: Grid, header: Header, reading: Reading) -> None:
        self.grid, self.header, self.reading = grid, header, reading
        self._first = {meaning: columns[0] for meaning, columns in header.columns.items()}
        self.rows = list(data_rows(header, reading.findings, self.fault))
        options = (column for own in header.options.values() for column in own.values())
        numbers = self.cells(*LENGTHS, *PRICES, "capacity", *header.demands.values(), *options)
        self.values = values_for(reading, numbers, self.cells(*MOMENTS), grid.separator)

    def has(self, *meanings: str) -> bool:
        return not self._first.keys().isdisjoint(meanings)

    def column(self, column: Column) -> int:
        """Its number, or 0 if the table has no such column."""
        return self._first.get(column, 0) if isinstance(column, str) else column

    def columns(self, meaning: str) -> list[int]:
        return self.header.columns.get(meaning, [])

    def drop(self, *meanings: str, harmless: bool = True) -> None:
        """Leave these columns unread after all, so that they are reported as such."""
        for meaning in meanings:
            self._first.pop(meaning, None)
            columns = self.header.columns.pop(meaning, [])
            self.header.harmless.update(columns if harmless else ())

    def rename(self, meaning: str, other: str) -> None:
        if self.has(meaning) and not self.has(other):
            self.header.columns[other] = self.header.columns.pop(meaning)
            self._first[other] = self._first.pop(meaning)

    def title(self, column: Column) -> str:
        return self.header.title(self.column(column))

    def unit(self, column: Column) -> str | None:
        """The unit of time that a column's title states."""
        title = self.header.titles.get(self.column(column))
        return title.unit if title else None

    @cached_property
    def duration_unit(self) -> str | None:
        """That of the durations, which other lengths share unless they have their own."""
        options = (own["duration"] for own in self.header.options.values())
        columns: list[Column] = [*DURATION_COLUMNS, *options, "optimistic"]
        if self.has(*CRASH_COLUMNS):  # a textbook may name the unit only as "cost per week"
            columns += (*CRASH_COLUMNS, "cost slope", "running cost")
        return next(filter(None, map(self.unit, columns)), None)

    def cell(self, row: int, column: Column) -> Value | None:
        number = self._first.get(column, 0) if isinstance(column, str) else column
        return self.grid.rows[row].get(number)

    def filled(self, row: int, column: Column) -> bool:
        return (value := self.cell(row, column)) is not None and not means_nothing(value)

    def cells(self, *columns: Column) -> Iterator[Value]:
        for number in filter(None, map(self.column, columns)):
            rows = map(self.grid.rows.__getitem__, self.rows)
            yield from [cells[number] for cells in rows if number in cells]

    def read(self, row: int, column: Column, parse: Parse[T]) -> T | None:
        """A cell's value. None if it is empty, or if it is faulty, which is then recorded."""
        if (value := self.cell(row, column)) is None:
            return None
        try:
            return parse(value)
        except AlreadyReported:
            return None
        except InputError as error:
            for cause in error.faults:
                self.fault(row, column, cause)
            return None

    def optional(self, row: int, column: Column, parse: Parse[T]) -> T | None:
        """As `read`, where a dash or "n/a" is as good as an empty cell."""
        value = self.cell(row, column)
        return None if value is None or means_nothing(value) else self.read(row, column, parse)

    def required(self, row: int, column: Column, parse: Parse[T], hint: str = "") -> T | None:
        if self.cell(row, column) is None:
            self.fault(row, column, f"the cell is empty{hint}")
        return self.read(row, column, parse)

    def peek(self, row: int, column: Column, parse: Parse[T]) -> T | None:
        """As `read`, but a fault is left for whoever needs the cell."""
        try:
            return None if (value := self.cell(row, column)) is None else parse(value)
        except InputError:
            return None

    def lengths(self, unit: str | None = None) -> Parse[Length]:
        """How to read durations. `unit` is for the numbers that have none."""
        return partial(self.values.duration, unit=unit)

    def price(self, row: int, column: Column) -> Decimal | None:
        amount = self.optional(row, column, self.values.price)
        return amount and amount * self.scale(column)

    def scale(self, column: Column) -> int:
        title = self.header.titles.get(self.column(column))
        return title_scale(title.given or title.text) if title else 1

    def fault(self, row: int, column: Column, cause: str) -> None:
        number, title = self.column(column), self.title(column)
        cure = f"; if the column means something else, add {column_flag(title, 'ignore')}"
        core = number in map(self.column, self.header.layout.core)
        cure = cure if title and not core and number not in self.header.demands.values() else ""
        self.reading.faults.add(self.grid.place, cause, row, number, title, cure)
