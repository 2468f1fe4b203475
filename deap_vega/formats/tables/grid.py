"""A table as it was saved, and the list of what is wrong with it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from deap_vega.formats.limits import MAX_CELLS, MAX_COLUMNS, MAX_FAULTS, MAX_LETTERS, MAX_ROWS
from deap_vega.model import InputError


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value. It is a fault only in a column that is read."""

    cause: str


Value = str | Decimal | date | Unreadable
Row = dict[int, Value]


@dataclass
class Grid:
    """The filled cells by row and column, both counted from 1."""

    place: str
    rows: dict[int, Row] = field(default_factory=dict)
    # For a cell that is merged across columns, by (row, column): the last column that it covers.
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    # Of a CSV file alone: its separator, and the number of fields in each row.
    separator: str | None = None
    widths: dict[int, int] = field(default_factory=dict)
    size: int = 0
    letters: int = 0

    def add(self, row: int, column: int, value: Value) -> None:
        if isinstance(value, str) and not (value := value.strip().strip("\u200b\ufeff")):
            return
        self.rows.setdefault(row, {})[column] = value
        self.size += 1
        self.letters += len(value) if isinstance(value, str) else 0
        if self.letters > MAX_LETTERS:
            raise InputError(f"the table is above the limit of {MAX_LETTERS:,} letters")
        if column > MAX_COLUMNS:
            raise InputError(f"row {row}: the table is above the limit of {MAX_COLUMNS:,} columns")
        if len(self.rows) > MAX_ROWS:
            raise InputError(f"the table is above the limit of {MAX_ROWS:,} rows")
        if self.size > MAX_CELLS:
            raise InputError(f"the table is above the limit of {MAX_CELLS:,} filled cells")


def column_letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


class TooManyFaults(Exception):
    """Ends the reading. It is no InputError, so that nothing takes it for one cell's fault."""


class Faults:
    """Faults in the order of a reader's eye: by table, row and column."""

    def __init__(self) -> None:
        self._found: dict[str, tuple[int, int, int]] = {}
        self._places: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, place: str, cause: str, row: int = 0, column: int = 0, title: str = "") -> None:
        order = (self._places.setdefault(place, len(self._places)), row, column)
        if row:
            place += f", row {row}"
        if column:
            place += f", column {column_letters(column)}" + (f" ({title})" if title else "")
        if len(self) == MAX_FAULTS:
            raise TooManyFaults
        self._found[f"{place}: {cause}"] = order

    def error(self, *more: str) -> InputError:
        return InputError(*sorted(self._found, key=self._found.__getitem__), *more)
