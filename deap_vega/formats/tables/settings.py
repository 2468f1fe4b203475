"""The project sheet: settings with their values beside them, or below them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import chain
from typing import TypeVar

from deap_vega.formats.dates import CalendarSettings, parse_date, parse_holidays, parse_working_days
from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_SETTINGS
from deap_vega.formats.tables.grid import Grid, Unreadable, Value
from deap_vega.formats.tables.headers import is_data
from deap_vega.formats.tables.layouts import SETTINGS, is_note
from deap_vega.formats.tables.table import values_for
from deap_vega.formats.tables.values import AlreadyReported, Reading
from deap_vega.formats.tables.words import as_text, key, means_nothing, nearest
from deap_vega.model import InputError
from deap_vega.model.values import whole

T = TypeVar("T")


@dataclass(frozen=True)
class Settings:
    name: str | None = None
    deadline: int | None = None
    period_cost: Decimal | None = None


@dataclass(frozen=True)
class _Cell:
    row: int
    column: int
    value: Value


def read_settings(grid: Grid, given: CalendarSettings, reading: Reading) -> Settings:
    """The settings, with the calendar left in `reading`. What is `given` replaces the sheet's."""
    whole(grid.size, f"{grid.place}: the number of filled cells", MAX_SETTINGS)
    sheet = _Sheet(grid, reading)
    values = values_for(reading, sheet.values("period cost"), sheet.values(*SETTINGS.columns))
    _read_calendar(sheet, given, values.day_order, reading)
    return Settings(
        sheet.one("name", as_text),
        sheet.one("deadline", values.finish),
        sheet.one("period cost", values.money),
    )


def _read_calendar(
    sheet: "_Sheet", given: CalendarSettings, order: str | None, reading: Reading
) -> None:
    before = len(reading.faults)
    start = given.start or sheet.one("start date", partial(parse_date, order=order))
    reading.calendar_failed = len(reading.faults) > before and start is None
    days = [] if given.working_days else sheet.all("working days", parse_working_days)
    holidays = _holidays(sheet, order) if given.holidays is None else ()
    if not reading.calendar_failed:
        try:
            own = CalendarSettings(start, tuple(chain(*days)) or None, holidays)
            reading.calendar = given.over(own)
        except InputError as error:
            reading.faults.add(sheet.grid.place, str(error))
            reading.calendar_failed = True


def _holidays(sheet: "_Sheet", order: str | None) -> tuple[date, ...]:
    days: list[date] = []

    def add(value: Value) -> None:
        if len(days) <= MAX_SETTINGS:
            days.extend(parse_holidays(value, order))
            whole(len(days), "the number of holidays", MAX_SETTINGS)

    sheet.all("holidays", add)
    return tuple(days)


class _Sheet:
    def __init__(self, grid: Grid, reading: Reading) -> None:
        self.grid, self.faults = grid, reading.faults
        self.cells: dict[str, list[_Cell]] = {name: [] for name in SETTINGS.columns}
        for label, cells in self._entries():
            name = SETTINGS.field(label.value) if isinstance(label.value, str) else None
            if name is None:
                self._question(label, cells)
            else:
                self.cells[name] += (c for c in cells if _is_value(name, label, c, cells[0]))

    def values(self, *names: str) -> list[Value]:
        return [cell.value for name in names for cell in self.cells[name]]

    def all(self, name: str, parse: Callable[[Value], T]) -> list[T]:
        found = []
        for cell in self.cells[name]:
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
        for cell in self.cells[name][1:]:
            self._fault(cell, "this setting already has a value", name)
        return next(iter(self.all(name, parse)), None)

    def _fault(self, cell: _Cell, cause: str, name: str = "") -> None:
        self.faults.add(self.grid.place, cause, cell.row, cell.column, name)

    def _entries(self) -> Iterator[tuple[_Cell, list[_Cell]]]:
        """Each label, with the cells that follow it."""
        lines = [
            [_Cell(row, column, value) for column, value in sorted(cells.items())]
            for row, cells in self.grid.rows.items()
        ]
        if lines and [key(str(cell.value)) for cell in lines[0][1:2]] == ["value"]:
            del lines[0]  # a header, even if it says "name"
        labelled = [line for line in lines if SETTINGS.fields(self.grid.rows[line[0].row])]
        if len(labelled) == 1 and len(SETTINGS.fields(self.grid.rows[labelled[0][0].row])) > 1:
            return _downwards(lines[lines.index(labelled[0]) :])
        return _sideways(lines)

    def _question(self, label: _Cell, cells: list[_Cell]) -> None:
        """Object to an unknown label, unless it is a title or a note."""
        text = label.value if isinstance(label.value, str) else ""
        head, *rest = re.split("[:=]", text, maxsplit=1)
        if rest and rest[0].strip() and SETTINGS.field(head) not in (None, "name"):
            self._fault(label, "put the setting's value in the next cell")
        elif cells and (match := nearest(text, SETTINGS.columns)) and match != "name":
            self._fault(label, f"unknown setting {quote(text)}; did you mean {quote(match)}?")
        elif cells and not is_note(text) and any(_could_be_setting(c.value) for c in cells):
            known = ", ".join(SETTINGS.columns)
            self._fault(
                label,
                f"unknown setting {quote(label.value)} (known: {known}); "
                'if it is only a note, begin it with "note"',
            )


def _sideways(lines: list[list[_Cell]]) -> Iterator[tuple[_Cell, list[_Cell]]]:
    entries: list[tuple[_Cell, list[_Cell]]] = []
    for first, *rest in lines:
        runs_on = entries and (first.column > entries[-1][0].column or is_data(first.value))
        if (
            runs_on
            and SETTINGS.field(str(entries[-1][0].value))
            and not SETTINGS.field(str(first.value))
        ):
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
    if means_nothing(cell.value) and name != "name":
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
