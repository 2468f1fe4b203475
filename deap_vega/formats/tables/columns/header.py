"""Gives each column of a header its meaning."""

import re
from collections import defaultdict
from functools import cached_property

from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import fold, means_nothing
from deap_vega.formats.tables.columns.contents import LENGTHS, PRICES, fits, is_tested
from deap_vega.formats.tables.columns.header_rows import GIVEN, HeaderRows, Title
from deap_vega.formats.tables.columns.layouts import ID_COLUMNS, LINK_COLUMNS, Layout
from deap_vega.formats.tables.columns.titles import (
    OPTION_COLUMNS,
    REPEATABLE,
    Match,
    matches,
    split_unit,
)
from deap_vega.formats.tables.grids.grid import Grid, Row, Value, column_letters

_SAMPLE = 60  # the cells by which a column is judged
_SINGLE = (*LENGTHS, *PRICES, "units")  # where a second column of equal standing is refused
# A doubtful title has one of these meanings only beside a column that could have the other.
_PARTNERS = {
    "from node": ("to node",),
    "to node": ("from node",),
    "optimistic": ("most likely",),
    "pessimistic": ("most likely",),
    "most likely": ("pessimistic",),
}


class Header:
    """`columns` has those of each meaning, the likeliest first."""

    def __init__(self, grid: Grid, layout: Layout, reading: Reading, resources: Names) -> None:
        self.grid, self.layout, self.resources, self._reading = grid, layout, resources, reading
        found = HeaderRows(grid, layout, reading.meanings, resources)
        self.row, self.titles, self._possible = found.row, found.titles, found.meanings
        self.first_row = self.row - bool(found.upper(self.row))
        self.columns: dict[str, list[int]] = {}
        self.demands: dict[str, int] = {}
        # For options side by side, by number: their columns by meaning, and by resource.
        self.options: dict[int, dict[str, int]] = defaultdict(dict)
        self.option_demands: dict[int, dict[str, int]] = defaultdict(dict)
        self.harmless: set[int] = set()  # known, but not needed
        reading.retitled |= {fold(t.text) for t in self.titles.values() if t.given}
        self._assign()
        self._settle_options()
        self._add_untitled_links()

    @property
    def used(self) -> set[int]:
        groups = (self.demands, *self.options.values(), *self.option_demands.values())
        named = (column for columns in self.columns.values() for column in columns)
        return {*named, *(column for group in groups for column in group.values())}

    def title(self, column: int) -> str:
        return " ".join(self.titles[column].text[:60].split()) if column in self.titles else ""

    def sample(self, column: int) -> list[Value]:
        """Its first cells that hold something."""
        return self._samples.get(column, [])

    @cached_property
    def _samples(self) -> dict[int, list[Value]]:
        samples: dict[int, list[Value]] = defaultdict(list)
        full: set[int] = set()
        for row, cells in self.grid.rows.items():
            for column in cells.keys() - full if row > self.row else ():
                if not means_nothing(cells[column]):
                    samples[column].append(cells[column])
                if len(samples[column]) == _SAMPLE:
                    full.add(column)
        return samples

    @cached_property
    def rows_below(self) -> list[Row]:
        return [cells for row, cells in self.grid.rows.items() if row > self.row]

    @cached_property
    def ids(self) -> set[str]:
        """Whatever a link could refer to, folded."""
        named = (c for c, title in self.titles.items() if title.meanings & {*ID_COLUMNS, "name"})
        columns = {min(self.titles, default=1), *named}
        rows = self.rows_below
        ids = {fold(str(cells[column])) for cells in rows for column in columns if column in cells}
        return ids if "id" in self._possible else ids | set(map(str, range(1, len(rows) + 1)))

    def refuse(self, column: int, cause: str) -> None:
        self.harmless.add(column)
        self._reading.faults.add(self.grid.place, cause, self.row, column, self.title(column))

    def _assign(self) -> None:
        chosen = {}
        for column, title in self.titles.items():
            if (resource := self._resource(title)) is not None:
                if self.demands.setdefault(resource, column) != column:
                    self._refuse_second(column, self.demands[resource], resource)
            elif match := self._match(column, title):
                chosen[column] = match
        for column, match in sorted(chosen.items(), key=lambda pair: pair[1].rank):
            first = self.columns.get(match.meaning, [column])[0]
            if match.meaning == "ignore":
                self.harmless.add(column)
            elif match.number is not None and match.meaning in OPTION_COLUMNS:
                self.options[match.number].setdefault(match.meaning, column)
            elif first == column or match.meaning in REPEATABLE:
                self.columns.setdefault(match.meaning, []).append(column)
            elif chosen[first].rank == match.rank and match.meaning in _SINGLE:
                self._refuse_second(column, first, match.meaning)
            elif match.weak or match.meaning in ("id", "name") or chosen[first].rank == GIVEN:
                self.harmless.add(column)
        self._check_resource_names()

    def _resource(self, title: Title) -> str | None:
        text = title.given or title.text
        if text[:1] == text[-1:] == '"' and text[1:-1] in self.resources:
            return text[1:-1]
        if any(self._is_own_name(match) for match in title.matches):
            return None
        return self.resources.find(text) or self.resources.find(split_unit(text)[0])

    def _is_own_name(self, match: Match) -> bool:
        return match.rank == GIVEN or (
            match.rank == 0 and (match.meaning in self.layout.core or self._reading.format > 1)
        )

    def _match(self, column: int, title: Title) -> Match | None:
        """A meaning that the cells bear out comes before one that any cells would."""
        for match in filter(self._is_own_name, title.matches):
            return match
        found = [m for m in title.matches if not m.weak or self._borne_out(column, m.meaning)]
        found.sort(key=lambda m: (m.meaning == "ignore", not (m.weak and is_tested(m.meaning))))
        return found[0] if found else None

    def _borne_out(self, column: int, meaning: str) -> bool:
        if meaning in _PARTNERS and not self._possible.intersection(_PARTNERS[meaning]):
            return False
        ids = self.ids if meaning in (*LINK_COLUMNS, "parent") else ()
        return fits(meaning, self.sample(column), ids)

    def _refuse_second(self, column: int, first: int, meaning: str) -> None:
        self.refuse(column, f"column {column_letters(first)} is {quote(meaning)} too")

    def _check_resource_names(self) -> None:
        for name in self.resources.own.keys() - self.demands.keys():
            for match in matches(self.layout.name, name):
                listed = "resources" in self.columns or self._reading.format > 1
                if self._is_own_name(match) and match.meaning in self.columns and not listed:
                    self.refuse(
                        self.columns[match.meaning][0],
                        "this is also a resource's name; title the resource's column "
                        f"{quote(name)}, with the quotation marks, or rename the resource",
                    )

    def _settle_options(self) -> None:
        """Beside a plain duration, Duration1 is a spare field of MS Project, and no option."""
        self.options = {n: own for n, own in sorted(self.options.items()) if "duration" in own}
        if "duration" in self.columns and 1 in self.options:
            self.options = {}
        for column in self.titles.keys() - self.used if self.options else ():
            numbered = re.fullmatch(r"(.+?)\W*(\d\d?)\W*", self.titles[column].text[:200])
            name = numbered and self.resources.find(numbered[1])
            if numbered and name and int(numbered[2]) in self.options:
                self.option_demands[int(numbered[2])][name] = column

    def _add_untitled_links(self) -> None:
        """One title often stands over several columns, or a last list has no quotes around it."""
        for meaning in LINK_COLUMNS:
            for column in self.columns.get(meaning, []):  # which grows
                cells = [] if column + 1 in self.titles else self.sample(column + 1)
                if cells and fits(meaning, cells, self.ids):
                    self.columns[meaning].append(column + 1)
