"""The rows of the activities table, grouped into tasks. A task becomes an activity or a phase."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.lengths import Length
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.words import as_flag, as_id, as_text, fold, means_total
from deap_vega.formats.tables.columns.layouts import (
    ACTIVITIES,
    DURATION_COLUMNS,
    LINK_COLUMNS,
)
from deap_vega.formats.tables.columns.table import Column, Parse, Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.id_column import id_column
from deap_vega.model import InputError, Link
from deap_vega.model.limits import MAX_ACTIVITIES, MAX_MODES
from deap_vega.model.values import whole

T = TypeVar("T")
_LETTERED = re.compile(r"([A-Z]\d?)(?:[.:)] | [-–(])")
_OUTLINED = ("outline level", "summary", "planned start")  # where a row need not have an id


@dataclass(eq=False)
class Task:
    id: str
    rows: list[int]  # one for each mode
    name: str = ""
    link_rows: list[int] = field(default_factory=list)  # further rows, which only add links
    length: Length | None = None  # in its first row, if that can be read
    links: list[Link] = field(default_factory=list)
    parent: "Task | None" = None
    is_phase: bool = False

    @property
    def row(self) -> int:
        return self.rows[0]

    def __str__(self) -> str:
        return f"{self.id} ({self.name})" if self.name not in ("", self.id) else self.id


class Tasks:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.by_id: dict[str, Task] = {}
        # In a table that we wrote, ids are only ids, however much they look like more.
        titles = [table.title(column) for column in range(1, len(ACTIVITIES.core) + 1)]
        self.as_written = titles == list(ACTIVITIES.core)
        self.id_column = id_column(table)
        self.code_column = 0  # of WBS codes, once links are found to name those
        labels = [column for column in table.columns("label") if column != self.id_column]
        self.name_column = table.column("name") or next(iter(labels), 0)
        self._labels = [column for column in labels if column != self.name_column]
        self.link_columns = [c for meaning in LINK_COLUMNS for c in table.columns(meaning)]
        options = [own["duration"] for own in table.header.options.values()]
        self.timing = [c for c in (*map(table.column, DURATION_COLUMNS), *options) if c]
        self._group([row for row in table.rows if self._is_work(row)])
        whole(len(self.by_id), f"{table.grid.place}: the number of activities", 2 * MAX_ACTIVITIES)
        for task in self:
            task.name = self.shared(task, self.name_column, as_text, fold, optional=False) or ""

    def __iter__(self) -> Iterator[Task]:
        return iter(self.by_id.values())

    @cached_property
    def names(self) -> Names:
        """Finds a task by its id, by its name, or by the A of a label like "A. Dig"."""
        table = self.table
        named = [(task.name, task.id) for task in self if task.name]
        named += [(str(v), t.id) for c in self._labels for t in self if (v := table.cell(t.row, c))]
        lettered = (
            (_LETTERED.match(text), id) for text, id in (*named, *((i, i) for i in self.by_id))
        )
        return Names(self.by_id, [*named, *((match[1], id) for match, id in lettered if match)])

    def number(self, row: int) -> str:
        """As planning tools count rows: from the first, with the empty ones."""
        table = self.table
        return table.peek(row, "row number", as_text) or str(row - table.rows[0] + 1)

    def kind(self, row: int) -> str | None:
        """One of the vocabulary's activity types, if the row says which it is."""
        for flag in ("summary", "milestone"):
            if self.table.optional(row, flag, as_flag):
                return flag
        return vocabulary.meaning("activity types", self.table.cell(row, "activity type"))

    def is_numbered_gap(self, task: Task) -> bool:
        """MS Project exports an empty row with its id."""
        return task.id.isdigit() and bool(self.name_column) and not task.name

    def shared(
        self,
        task: Task,
        column: Column,
        parse: Parse[T],
        essence: Callable[[T], object] = lambda value: value,
        optional: bool = True,
    ) -> T | None:
        """What belongs to the whole task: further rows repeat it, or leave it empty."""
        table = self.table
        read = table.optional if optional else table.read
        if len(task.rows) == 1:
            return read(task.row, column, parse)
        faults = len(table.reading.faults)
        first = read(task.row, column, parse)
        sound = len(table.reading.faults) == faults
        for row in task.rows[1:]:
            if table.cell(row, column) in (None, table.cell(task.row, column)):
                continue
            other = read(row, column, parse)
            if sound and other is not None and (first is None or essence(other) != essence(first)):
                self.refuse_difference(task, row, column)
        return first

    def refuse_difference(self, task: Task, row: int, column: Column) -> None:
        cause = f"this differs from row {task.row}, though both are modes of {quote(task.id)}"
        self.table.fault(row, column, f"{cause}; a new activity needs an id of its own")

    def _is_work(self, row: int) -> bool:
        """False for totals, and for rows that hold only a remark."""
        table, cells = self.table, self.table.grid.rows[row]
        label = cells.get(self.id_column, cells.get(self.name_column))
        if label is None:
            content = (*self.timing, *self.link_columns, *table.header.demands.values())
            work = any(c in cells for c in (*content, *map(table.column, ("mode", "from node"))))
            work = work or (table.cell(row, "fixed cost") is not None and row != table.rows[-1])
        elif not means_total(label):
            return True
        else:
            own: list[Column] = [*self.link_columns, "mode"]
            work = any(table.filled(row, column) for column in own)
            if work and not self.as_written:  # a sum over every column
                words = "These rows look like totals, but have links or modes and count as work"
                table.reading.findings.warn(words, str(label))
        if not work:
            table.reading.findings.leave_out(f"rows of {table.grid.label}", str(row))
        return work

    def _group(self, rows: list[int]) -> None:
        table, task = self.table, None
        if not rows:
            table.fault(table.header.row, 0, "there are no activities below this header")
        for row in rows:
            id = self._id(row, task)
            if id is not None and id not in self.by_id:
                task = self.by_id[id] = Task(id, [row])
            elif task is None:
                table.fault(row, self.id_column, "the first activity has no id")
                task = Task("", [row])
            else:
                if id is not None and self.by_id[id] is not task:
                    task = self.by_id[id]
                    self._check_lost_zero(row, task.row)
                self._add_row(task, row)
        if task and len(task.rows) > 1 and task.rows[-1] == rows[-1]:
            self._check_total(rows)

    def _id(self, row: int, previous: Task | None) -> str | None:
        """None for a row that goes on with the task above it."""
        table = self.table
        if table.cell(row, self.id_column) is not None:
            return table.read(row, self.id_column, _id) or f"row {row}"
        name = table.cell(row, self.name_column)
        if not self.id_column:
            nodes = [table.read(row, end, as_id) for end in ("from node", "to node")]
            if all(nodes) and (arrow := f"{nodes[0]}-{nodes[1]}") not in self.by_id:
                return arrow
            return self.number(row)
        if name is None or (previous and name == table.cell(previous.row, self.name_column)):
            return None
        timed = any(table.filled(row, column) for column in self.timing)
        return f"row {row}" if not timed or table.has(*_OUTLINED) else None

    def _add_row(self, task: Task, row: int) -> None:
        table = self.table
        first, cells = table.grid.rows[task.row], table.grid.rows[row]
        differing = {column for column in cells if cells[column] != first.get(column)}
        linking = {*self.link_columns, *table.columns("link type"), *table.columns("lag")}
        adds_link = any(table.filled(row, column) for column in differing & linking)
        if adds_link and table.header.used.isdisjoint(differing - linking):
            task.link_rows.append(row)
        elif len(task.rows) == MAX_MODES:
            cause = f"{quote(task.id)} has more modes than the limit of {MAX_MODES}"
            table.fault(row, self.id_column, cause)
        else:
            task.rows.append(row)
            if not table.has("id", "mode"):
                words = "These names stand for several rows, which are taken as their modes"
                table.reading.findings.warn(words, task.id)
            elif self._only_assigns(differing):
                words = (
                    "These have a row for each resource, and only one row is chosen; to use "
                    "all, list them in one cell"
                )
                table.reading.findings.warn(words, task.id)

    def _only_assigns(self, differing: set[int]) -> bool:
        """Whether a further row looks like a further assignment, rather than a mode."""
        table = self.table
        named, others = set(table.columns("resources")), differing & table.header.used
        if table.has("mode") or named.isdisjoint(others):
            return False
        return others <= {*named, table.column("units")}

    def _check_lost_zero(self, row: int, first: int) -> None:
        table = self.table
        value = table.cell(row, self.id_column)
        number = isinstance(value, Decimal) or table.grid.separator
        if number and re.fullmatch(r"\d+[.,]\d+", str(value)):
            cause = f"row {first} has this id too; if {value}0 lost its 0, format the ids as text"
            cause += ", and otherwise keep an activity's modes together"
            table.fault(row, self.id_column, cause)

    def _check_total(self, rows: list[int]) -> None:
        """A last row with no label that adds up the others would pass for a mode."""
        table, labels = self.table, (self.id_column, self.name_column, "mode")
        if not any(table.cell(rows[-1], column) for column in labels):
            lengths = (table.peek(row, "duration", table.lengths()) for row in rows)
            *others, last = (length.periods if length else 0 for length in lengths)
            if last == sum(others) and sum(map(bool, others)) > 3:
                cause = "this looks like a total; delete it, or give the row an id"
                table.fault(rows[-1], "duration", cause)


def _id(value: Value) -> str:
    if not (id := as_id(value)).strip():
        raise InputError("the id is blank")
    return id
