"""The activities table: a row per mode."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeVar

from deap_vega.formats.files import quote
from deap_vega.formats.tables.grid import Value
from deap_vega.formats.tables.links import Links
from deap_vega.formats.tables.numbers import time_unit
from deap_vega.formats.tables.table import Table
from deap_vega.formats.tables.words import as_id, as_text, fold, means_total
from deap_vega.model import Activity, InputError, Link, Mode, Resource
from deap_vega.model.limits import MAX_ACTIVITIES, MAX_LINKS, MAX_MODES
from deap_vega.model.logic import cycles, peak_capacities, unusable
from deap_vega.model.values import whole

T = TypeVar("T")


def settle_unit(table: Table) -> None:
    """`Duration (weeks)` makes the periods weeks, unless a calendar makes them days."""
    unit = time_unit(table.unit("duration"))
    if unit not in (None, "periods") and table.reading.calendar is None:
        table.reading.unit = str(unit)
    table.check_time_unit("duration", "earliest start", "latest finish")


def read_activities(table: Table, resources: Iterable[Resource]) -> list[Activity]:
    """The activities, which are all there only if no fault was recorded."""
    groups = _group(table)
    if not table.rows:
        table.fault(table.header.row, 0, "there are no activities below this header")
    whole(len(groups), f"{table.grid.place}: the number of activities", MAX_ACTIVITIES)
    reader = _Reader(table, groups, peak_capacities(resources))
    activities = [reader.activity(id, rows) for id, rows in groups.items()]
    for id, cause in cycles(reader.graph):
        table.fault(groups[id][0], "predecessors", cause)
    return [activity for activity in activities if activity]


def _group(table: Table) -> dict[str, list[int]]:
    """The rows of each activity."""
    groups: dict[str, list[int]] = {}
    current: list[int] | None = None
    for row in _without_total(table):
        if table.cell(row, "id") is not None:
            id = table.read(row, "id", _id)
            rows = [] if id is None else groups.setdefault(id, [])
            if rows and rows is not current and re.fullmatch(r"\d+[.,]\d+", str(id)):
                _check_lost_zero(table, row, rows[0])
            current = rows
        elif current is None:
            table.fault(row, "id", "the first activity has no id")
            current = []
        current.append(row)
    return groups


def _id(value: Value) -> str:
    if means_total(value):
        raise InputError(
            f"this looks like a row of totals; delete it, or write the id as {quote(value)}"
        )
    if not (id := as_id(value)).strip():
        raise InputError("the id is blank")
    return id


def _check_lost_zero(table: Table, row: int, first: int) -> None:
    value = table.cell(row, "id")
    if isinstance(value, Decimal) or table.grid.separator:
        cause = f"row {first} has this id too; if {value}0 lost its 0, format the ids as text"
        table.fault(row, "id", f"{cause}, and otherwise keep an activity's modes together")


def _without_total(table: Table) -> list[int]:
    """The rows, less a last one that adds up the others and would pass for a mode."""
    if len(table.rows) < 2:
        return table.rows
    *rows, last = table.rows
    if table.cell(last, "mode") or table.cell(last, "predecessors"):
        return table.rows
    label = table.cell(last, "id") or table.cell(last, "name")
    if label is not None and not means_total(label):
        return table.rows
    try:
        durations = [
            table.values.duration(table.cell(row, "duration") or "0") for row in table.rows
        ]
    except InputError:
        return table.rows
    adds_up = durations[-1] == sum(durations[:-1])
    if label is None and adds_up and sum(map(bool, durations[:-1])) > 3:
        table.fault(last, "duration", "this looks like a total; delete it, or give the row an id")
    return rows if label is not None and (adds_up or not durations[-1]) else table.rows


class _Reader:
    def __init__(self, table: Table, groups: dict[str, list[int]], peaks: dict[str, int]) -> None:
        self.table, self.ids, self.peaks = table, groups.keys(), peaks
        self.links = Links(groups, table.reading.unit)
        self.graph: dict[str, list[str]] = {}
        self.resource_at = {column: name for name, column in table.header.demands.items()}
        self.link_count = 0

    def activity(self, id: str, rows: list[int]) -> Activity | None:
        table = self.table
        name = self._shared(id, rows, "name", lambda row: table.read(row, "name", as_text), fold)
        links = self._shared(id, rows, "predecessors", self._links, frozenset) or ()
        start = self._window(id, rows, "earliest start", table.values.start)
        finish = self._window(id, rows, "latest finish", table.values.finish)
        self.graph[id] = [link.predecessor for link in links]
        self.link_count += len(links)
        whole(self.link_count, f"{table.grid.place}: the number of links", MAX_LINKS)
        if not (modes := self._modes(id, rows)):
            return None
        if cause := unusable(id, modes, self.peaks):
            short = next(r for r, n in modes[0].demands.items() if n > self.peaks.get(r, n))
            table.fault(rows[0], table.header.demands[short], cause)
        return Activity(
            id, modes, links, name=name or "", earliest_start=start or 0, latest_finish=finish
        )

    def _window(
        self, id: str, rows: list[int], column: str, parse: Callable[[Value], int]
    ) -> int | None:
        return self._shared(id, rows, column, lambda row: self.table.optional(row, column, parse))

    def _shared(
        self,
        id: str,
        rows: list[int],
        column: str,
        read: Callable[[int], T | None],
        essence: Callable[[T], object] = lambda value: value,
    ) -> T | None:
        """What belongs to the whole activity: further rows repeat it, or leave it empty."""
        table, faults = self.table, len(self.table.reading.faults)
        first = read(rows[0])
        sound = len(table.reading.faults) == faults
        for row in rows[1:]:
            if table.cell(row, column) in (None, table.cell(rows[0], column)):
                continue
            other = read(row)
            if sound and other is not None and (first is None or essence(other) != essence(first)):
                cause = f"this differs from row {rows[0]}, though both are modes of {quote(id)}"
                table.fault(row, column, f"{cause}; a new activity needs an id of its own")
        return first

    def _links(self, row: int) -> tuple[Link, ...] | None:
        table = self.table
        links, faults = table.read(row, "predecessors", self.links.parse) or ((), [])
        for cause in faults:
            table.fault(row, "predecessors", cause)
        after, widths = table.header.fields.get("predecessors", 0) + 1, table.grid.widths
        spilt = links and widths and widths[row] > widths[table.header.row]
        in_note = after in table.header.titles and after not in table.header.used
        if spilt and in_note and table.grid.rows[row].get(after) in self.ids:
            table.fault(row, after, "this looks like a further predecessor; quote the whole list")
        return links or None

    def _modes(self, id: str, rows: list[int]) -> list[Mode] | None:
        table, faults = self.table, len(self.table.reading.faults)
        if len(rows) > MAX_MODES:
            cause = f"{quote(id)} has {len(rows):,} modes, above the limit of {MAX_MODES}"
            table.fault(rows[MAX_MODES], "id", cause)
            return None
        modes = [self._mode(row, number) for number, row in enumerate(rows, 1)]
        seen: dict[str, int] = {}
        for row, mode in zip(rows, modes, strict=True):
            if seen.setdefault(mode.name, row) != row:
                cause = f"{quote(id)} has the mode {quote(mode.name)} in row {seen[mode.name]} too"
                table.fault(row, "mode", cause)
        return modes if len(table.reading.faults) == faults else None

    def _mode(self, row: int, number: int) -> Mode:
        table, values = self.table, self.table.values
        demands = {
            self.resource_at[column]: table.optional(row, column, values.count) or 0
            for column in table.grid.rows[row]
            if column in self.resource_at
        }
        return Mode(
            table.required(row, "duration", values.duration, "; a milestone has 0") or 0,
            demands,
            fixed_cost=table.optional(row, "fixed cost", values.money) or 0,
            name=table.read(row, "mode", as_text) or str(number),
        )
