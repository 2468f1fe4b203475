"""The project sheet: settings with their values beside them, or below them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from deap_vega.formats.dates import parse_working_days
from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_SETTINGS
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.reading import LATEST_FORMAT, AlreadyReported, Reading
from deap_vega.formats.tables.cells.words import as_text, key, means_nothing, nearest
from deap_vega.formats.tables.columns.contents import is_data
from deap_vega.formats.tables.columns.layouts import ACTIVITIES, SETTINGS
from deap_vega.formats.tables.columns.table import values_for
from deap_vega.formats.tables.columns.titles import matches, says_note, split_unit, title_unit
from deap_vega.formats.tables.grids.grid import Grid, Unreadable, Value
from deap_vega.model import InputError
from deap_vega.model.values import whole

T = TypeVar("T")
_NAMES = vocabulary.meanings(SETTINGS.name)
_TEXTS = ("name", "calendar", "status date")  # where a dash or "none" is a value


@dataclass(frozen=True)
class _Cell:
    row: int
    column: int
    value: Value


class Settings:
    def __init__(self, grid: Grid, reading: Reading) -> None:
        whole(grid.size, f"{grid.place}: the number of filled cells", MAX_SETTINGS)
        self.grid, self._reading = grid, reading
        self._cells: dict[str, list[_Cell]] = {name: [] for name in _NAMES}
        self.units: dict[str, str | None] = {}  # of time, that the labels state
        for label, cells in self._entries():
            if name := _setting(label.value):
                self.units[name] = title_unit(str(label.value))
                self._cells[name] += (c for c in cells if _is_value(name, label, c, cells[0]))
            else:
                self._question(label, cells)
        self.values = values_for(reading, self.cells("period cost"), self.cells(*_NAMES))
        reading.format = self.one("workbook format", _format) or 1

    def cells(self, *names: str) -> list[Value]:
        return [cell.value for name in names for cell in self._cells[name]]

    def all(self, name: str, parse: Callable[[Value], T]) -> list[T]:
        found = []
        for cell in self._cells[name]:
            try:
                if isinstance(cell.value, Unreadable):
                    raise InputError(cell.value.cause)
                found.append(parse(cell.value))
            except AlreadyReported:
                continue
            except InputError as error:
                self._fault(cell, str(error), name)
        return found

    def one(self, name: str, parse: Callable[[Value], T]) -> T | None:
        for cell in self._cells[name][1:]:
            self._fault(cell, "this setting already has a value", name)
        return next(iter(self.all(name, parse)), None)

    def _fault(self, cell: _Cell, cause: str, name: str = "") -> None:
        self._reading.faults.add(self.grid.place, cause, cell.row, cell.column, name)

    def _entries(self) -> Iterator[tuple[_Cell, list[_Cell]]]:
        """Each label, with the cells that follow it."""
        lines = [
            [_Cell(row, column, value) for column, value in sorted(cells.items())]
            for row, cells in self.grid.rows.items()
        ]
        if lines and [key(str(cell.value)) for cell in lines[0][1:2]] == ["value"]:
            del lines[0]  # a header, even if it says "name"
        names = [{_setting(cell.value) for cell in line} - {None} for line in lines]
        labelled = [index for index, own in enumerate(names) if own]
        if len(labelled) == 1 and len(names[labelled[0]]) > 1:
            return _downwards(lines[labelled[0] :])
        return _sideways(lines)

    def _question(self, label: _Cell, cells: list[_Cell]) -> None:
        """Refuse a misspelt label, and report any other that is unknown."""
        text, findings = label.value if isinstance(label.value, str) else "", self._reading.findings
        head, *rest = re.split("[:=]", text, maxsplit=1)
        if rest and rest[0].strip() and _setting(head) not in (None, "name"):
            self._fault(label, "put the setting's value in the next cell")
        elif cells and (match := nearest(text, _NAMES)) and match != "name":
            self._fault(label, f"unknown setting {quote(text)}; did you mean {quote(match)}?")
        elif cells:
            findings.leave_out(f"settings of {self.grid.label}", quote(label.value))
            known = any(match.meaning == "ignore" for match in matches(ACTIVITIES.name, text))
            if not (known or says_note(text)) and any(_could_be_setting(c.value) for c in cells):
                findings.warn("These settings are unknown, and not used", quote(label.value))


def _setting(label: Value) -> str | None:
    bare = split_unit(label)[0] if isinstance(label, str) else None
    return vocabulary.meaning(SETTINGS.name, label) or vocabulary.meaning(SETTINGS.name, bare)


def _format(value: Value) -> int:
    if as_text(value) not in map(str, range(1, LATEST_FORMAT + 1)):
        raise InputError(f"this release reads formats up to {LATEST_FORMAT}; upgrade deap-vega")
    return int(as_text(value))


def _sideways(lines: list[list[_Cell]]) -> Iterator[tuple[_Cell, list[_Cell]]]:
    entries: list[tuple[_Cell, list[_Cell]]] = []
    for first, *rest in lines:
        runs_on = entries and (first.column > entries[-1][0].column or is_data(first.value))
        if runs_on and _setting(entries[-1][0].value) and not _setting(first.value):
            entries[-1][1].extend([first, *rest])  # a list that goes on below its label
        else:
            entries.append((first, rest))
    return iter(entries)


def _downwards(lines: list[list[_Cell]]) -> Iterator[tuple[_Cell, list[_Cell]]]:
    columns: dict[int, list[_Cell]] = {}
    for line in lines:
        for cell in line:
            columns.setdefault(cell.column, []).append(cell)
    return ((label, cells) for label, *cells in columns.values())


def _is_value(name: str, label: _Cell, cell: _Cell, first: _Cell) -> bool:
    """Whether a cell after a label is its value, and not a remark such as "Easter Monday"."""
    if means_nothing(cell.value) and name not in _TEXTS:
        return False
    if cell is first and cell.row - label.row + cell.column - label.column == 1:
        return True
    if name == "name":
        return False
    in_line = cell is not first and (cell.column == first.column and cell.row > first.row)
    return (name == "holidays" and in_line) or _could_be_setting(cell.value)


def _could_be_setting(value: Value) -> bool:
    if is_data(value) or re.match(r"\d+[-./]\d+[-./]\d", str(value)):
        return True
    try:
        return len(str(value)) > 1 and bool(parse_working_days(value))
    except InputError:
        return False
