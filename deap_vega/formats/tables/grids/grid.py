"""A table as it was saved."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Protocol

from deap_vega.formats.limits import MAX_CELLS, MAX_COLUMNS, MAX_LETTERS, MAX_ROWS
from deap_vega.model import InputError

INDENT_STEP = 3  # the spaces that one step of a cell's alignment stands for


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value. It is a fault only in a column that is read."""

    cause: str


Value = str | Decimal | date | Unreadable
Row = dict[int, Value]


@dataclass
class Grid:
    """The filled cells by row and column, both counted from 1."""

    place: str  # for faults, with the file's path
    label: str  # for findings: "plan.csv", or "sheet Tasks"
    rows: dict[int, Row] = field(default_factory=dict)
    # For a cell that is merged across columns, by (row, column): the last column that it covers.
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    indents: dict[tuple[int, int], int] = field(default_factory=dict)  # in spaces
    groups: dict[int, int] = field(default_factory=dict)  # how deep each grouped row lies
    # Of a CSV file alone: its separator, and the number of fields in each row.
    separator: str | None = None
    widths: dict[int, int] = field(default_factory=dict)
    size: int = 0
    letters: int = 0

    def add(self, row: int, column: int, value: Value, indent: int = 0) -> None:
        if isinstance(value, str):
            indent += len(value) - len(value.lstrip())
            if not (value := value.strip().strip("\u200b\ufeff")):
                return
            self.letters += len(value)
        self.rows.setdefault(row, {})[column] = value
        self.size += 1
        if indent:
            self.indents[row, column] = indent
        if self.letters > MAX_LETTERS:
            raise InputError(f"the table is above the limit of {MAX_LETTERS:,} letters")
        if column > MAX_COLUMNS:
            raise InputError(f"row {row}: the table is above the limit of {MAX_COLUMNS:,} columns")
        if len(self.rows) > MAX_ROWS:
            raise InputError(f"the table is above the limit of {MAX_ROWS:,} rows")
        if self.size > MAX_CELLS:
            raise InputError(f"the table is above the limit of {MAX_CELLS:,} filled cells")

    def merge(self, ranges: Iterable[tuple[int, int, int, int]]) -> None:
        """Repeat a merged value down the rows that hold anything else, whatever the range's size.

        A range is its left, top, right and bottom.
        """
        self.rows = dict(sorted(self.rows.items()))
        rows, covered = list(self.rows), 0
        for left, top, right, bottom in ranges:
            if left not in self.rows.get(top, ()):
                continue
            inside = rows[bisect_left(rows, top) : bisect_right(rows, bottom)]
            if (covered := covered + len(inside)) > MAX_CELLS:
                raise InputError(f"the merged ranges are above the limit of {MAX_CELLS:,} cells")
            for row in inside:
                self.rows[row][left] = self.rows[top][left]
                if right > left:
                    self.spans[row, left] = right

    def part(self, rows: Iterable[int]) -> "Grid":
        return replace(self, rows={row: self.rows[row] for row in rows})


class Workbook(Protocol):
    """The names of the sheets, and each one's grid on demand."""

    @property
    def sheets(self) -> Iterable[str]: ...

    def grid(self, sheet: str, most_rows: int | None = None) -> Grid: ...


def sheet_grid(path: object, sheet: str) -> Grid:
    return Grid(f"{path}, sheet {sheet}", f"sheet {sheet}")


def number_cell(number: float, shown: str = "") -> Value:
    """A stored number as the user sees it. `shown` is the zeros of a format like 000."""
    if not abs(number) < 1e30:
        return Unreadable("the number is too large")
    if shown and number.is_integer():
        return str(int(number)).zfill(len(shown))
    # Excel keeps 15 digits, which turns 2.9999999999999996 into the 3 that the user sees.
    return Decimal(f"{number:.15g}" if abs(number) > 1e-12 else 0)


def date_cell(moment: datetime) -> date:
    """To the nearest second. A spreadsheet holds a day as its midnight."""
    moment = (moment + timedelta(seconds=0.5)).replace(microsecond=0, tzinfo=None)
    return moment.date() if moment.time() == time() else moment


def column_letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)
