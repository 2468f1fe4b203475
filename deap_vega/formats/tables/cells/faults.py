"""The list of what is wrong with a project's tables."""

import re
import shlex
from dataclasses import dataclass, field

from deap_vega.formats.limits import MAX_FAULTS
from deap_vega.formats.tables.grids.grid import column_letters
from deap_vega.model import InputError
from deap_vega.model.values import listed

_PARTICULARS = re.compile(r'"[^"]*"|\d[\d.,:-]*')


class TooManyFaults(Exception):
    """Ends the reading. It is no InputError, so that nothing takes it for one cell's fault."""


@dataclass
class _Fault:
    order: tuple[int, int, int]
    words: str
    cure: str
    rows: dict[int, None] = field(default_factory=dict)

    def __str__(self) -> str:
        if len(self.rows) < 2:
            return self.words
        others = [str(row) for row in sorted(self.rows) if row != self.order[1]]
        rows = f"row{'s' * (len(others) > 1)} {listed(others, 10)}"
        return f"{self.words}; likewise in {rows}{self.cure}"


class Faults:
    """In the order of a reader's eye, and with each cause said once for its column."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, int, str], _Fault] = {}
        self._places: dict[str, int] = {}
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(
        self, place: str, cause: str, row: int = 0, column: int = 0, title: str = "", cure: str = ""
    ) -> None:
        """`cure` is added if the fault turns out to be that of several rows."""
        self._count += 1
        kind = (
            place,
            column,
            _PARTICULARS.sub("", cause) if column and "cycle" not in cause else cause,
        )
        if kind not in self._found:
            if len(self._found) == MAX_FAULTS:
                raise TooManyFaults
            order = (self._places.setdefault(place, len(self._places)), row, column)
            if row:
                place += f", row {row}"
            if column:
                place += f", column {column_letters(column)}" + (f" ({title})" if title else "")
            self._found[kind] = _Fault(order, f"{place}: {cause}", cure)
        self._found[kind].rows[row] = None

    def error(self, *more: str) -> InputError:
        return InputError(*map(str, sorted(self._found.values(), key=lambda f: f.order)), *more)


def column_flag(title: str, meaning: str) -> str:
    """The flag that gives a column a meaning, ready for a shell."""
    pair = f"{' '.join(title.split())}={meaning}"
    return "--column " + (pair if re.fullmatch(r"[\w=]+", pair) else shlex.quote(pair))
