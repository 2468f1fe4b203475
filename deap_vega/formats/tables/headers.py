"""Says what each column of a table is, and objects to one that may matter but is not known."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from deap_vega.formats.dates import looks_like_date
from deap_vega.formats.files import quote
from deap_vega.formats.tables.grid import Faults, Grid, Unreadable, Value, column_letters
from deap_vega.formats.tables.layouts import ACTIVITIES, Layout, is_note, says_note, split_unit
from deap_vega.formats.tables.numbers import looks_like_number
from deap_vega.formats.tables.words import as_text, fold, key, means_nothing, nearest

_AS_NOTE = 'if it is only a note, begin its title with "note"'


class ResourceNames:
    """Finds a resource by its name, in any case and spacing that leave no doubt."""

    def __init__(self, names: Collection[str] = (), *, complete: bool = True) -> None:
        self.names = dict.fromkeys(names)
        self.complete = complete  # false if a fault may have hidden some
        self._by_key: dict[str, list[str]] = {}
        for name in names:
            self._by_key.setdefault(key(name), []).append(name)

    def find(self, text: str) -> str | None:
        if text in self.names:
            return text
        for name in filter(None, (key(text), key(split_unit(text)[0]))):
            if len(self._by_key.get(name, ())) == 1:
                return self._by_key[name][0]
        return None


@dataclass
class Header:
    row: int
    titles: dict[int, str]
    fields: dict[str, int] = field(default_factory=dict)
    demands: dict[str, int] = field(default_factory=dict)

    @cached_property
    def used(self) -> set[int]:
        """The columns that are read, once all are assigned."""
        return {*self.fields.values(), *self.demands.values()}


def read_header(
    grid: Grid, layout: Layout, resources: ResourceNames, faults: Faults
) -> Header | None:
    """The header, or None if it lacks a column that the rows cannot be read without."""
    row = layout.header_row(grid)
    if row is None:
        wanted = ", ".join(layout.required)
        faults.add(grid.place, f"no header row names the {layout.name} columns ({wanted})")
        return None
    cells = sorted(grid.rows[row].items())
    header = Header(row, {c: as_text(v) for c, v in cells if not isinstance(v, Unreadable)})
    reader = _Columns(grid, layout, resources, header, faults)
    reader.assign()
    reader.question_the_rest()
    missing = [name for name in layout.required if name not in header.fields]
    for name in missing:
        faults.add(grid.place, f'the header has no column "{name}"', row)
    return None if missing else header


@dataclass
class _Columns:
    grid: Grid
    layout: Layout
    resources: ResourceNames
    header: Header
    faults: Faults
    _refused: set[int] = field(default_factory=set)

    def assign(self) -> None:
        titles, fields = self.header.titles, self.header.fields
        ranked = []
        for column, title in titles.items():
            name, rank = self.layout.ranked(title)
            resource = self._resource(title, own_name=name is not None and rank == 0)
            if resource is not None:
                self._claim(self.header.demands, resource, column)
            elif name is not None:
                ranked.append((rank, column, name))
        for rank, column, name in sorted(ranked):
            if name == "id" and name in fields and key(titles[column]) in ("activity", "task"):
                name = "name"  # beside an id, "Task" is what the task is called
            # A second, looser title for an id or a name describes the row, and is harmless.
            if name in fields and rank and name in ("id", "name"):
                self._refused.add(column)
            else:
                self._claim(fields, name, column)
        for resource in self.resources.names.keys() - self.header.demands.keys():
            name, rank = self.layout.ranked(resource)
            if name in fields and rank == 0:
                self._refuse(
                    fields[name],
                    f"this is also a resource's name; title the resource's column {quote(resource)}"
                    ", with the quotation marks, or rename the resource",
                )

    def _resource(self, title: str, own_name: bool) -> str | None:
        if title[:1] == title[-1:] == '"' and title[1:-1] in self.resources.names:
            return title[1:-1]
        return None if own_name else self.resources.find(title)

    def _claim(self, columns: dict[str, int], name: str, column: int) -> None:
        if columns.setdefault(name, column) != column:
            self._refuse(column, f"column {column_letters(columns[name])} is {quote(name)} too")

    def _refuse(self, column: int, cause: str) -> None:
        self._refused.add(column)
        title = " ".join(self.header.titles.get(column, "")[:60].split())
        self.faults.add(self.grid.place, cause, self.header.row, column, title)

    def question_the_rest(self) -> None:
        known = self.header.used | self._refused
        others: dict[int, list[Value]] = {}
        for row, cells in self.grid.rows.items():
            for column in cells.keys() - known if row > self.header.row else ():
                if not means_nothing(cells[column]):
                    others.setdefault(column, []).append(cells[column])
        for column, values in others.items():
            title = self.header.titles.get(column)
            cause = self._doubt(title, values) if title else self._untitled(column, values)
            if cause:
                self._refuse(column, cause)

    def _untitled(self, column: int, values: list[Value]) -> str | None:
        title = self.grid.rows[self.header.row].get(column)
        if isinstance(title, Unreadable):
            return title.cause
        beyond = column > self.grid.widths.get(self.header.row, column)  # a fault of its row
        row_numbers = column < min(self.header.titles)
        if not beyond and not row_numbers and _mostly_data(values):
            return "this column holds numbers or dates, but has no title"
        return None

    def _doubt(self, title: str, values: list[Value]) -> str | None:
        """Why an unknown column cannot be passed over as a note."""
        absent = [name for name in self.layout.columns if name not in self.header.fields]
        absent += [name for name in self.resources.names if name not in self.header.demands]
        if says_note(title) or (is_note(title) and not nearest(title, absent)):
            return None
        if match := nearest(split_unit(title)[0], absent):
            return f"unknown column; did you mean {quote(match)}? Or, {_AS_NOTE}"
        if self.layout is not ACTIVITIES:
            columns = ", ".join(self.layout.columns)
            return (
                f"unknown column (known: {columns}); {_AS_NOTE}" if _mostly_data(values) else None
            )
        numbers = _mostly_data(values)  # which could be ids too, but are likelier demands
        if "predecessors" in absent and not numbers and self._mostly_ids(values):
            return f'this column lists activities; links go under "predecessors", or, {_AS_NOTE}'
        if key(title) in ("resource", "resources", "resourcenames"):
            return f"demands go in a column per resource, titled with its name; {_AS_NOTE}"
        if key(title) in ("linktype", "relationship", "relation", "dependencytype", "lag"):
            return f'a link\'s type and lag go with its predecessor, as in "A SS+2"; {_AS_NOTE}'
        return self._unknown_data(values) if numbers else None

    def _unknown_data(self, values: list[Value]) -> str | None:
        if looks_like_date(values[0]):
            return f'dates go under "earliest start" or "latest finish"; {_AS_NOTE}'
        if not self.resources.complete:
            return None
        advice = "list it among the resources"
        if not self.resources.names:
            advice = "give --resources" if self.grid.separator else "add a resources sheet"
        return (
            "this column holds numbers, but no resource has this name; "
            f'{advice}, or title it "fixed cost" if it is one, or, {_AS_NOTE}'
        )

    def _mostly_ids(self, values: list[Value]) -> bool:
        firsts = [re.split(r"[,;]| ?[fs][fs]\b", fold(str(value)))[0] for value in values[:200]]
        return 2 * sum(first in self._ids for first in firsts) > len(firsts)

    @cached_property
    def _ids(self) -> set[str]:
        column = self.header.fields.get("id", 0)
        return {fold(str(cells[column])) for cells in self.grid.rows.values() if column in cells}


def is_data(value: Value) -> bool:
    return isinstance(value, Unreadable) or looks_like_number(value) or looks_like_date(value)


def _mostly_data(values: list[Value]) -> bool:
    return 2 * sum(map(is_data, values[:200])) >= len(values[:200])
