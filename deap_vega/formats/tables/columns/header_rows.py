"""Finds a table's header, which may have a title above it, and may take two rows."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from deap_vega.formats.tables.cells.lengths import time_unit
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.words import as_text, fold, key
from deap_vega.formats.tables.columns.contents import is_data
from deap_vega.formats.tables.columns.layouts import Layout
from deap_vega.formats.tables.columns.titles import Match, matches, split_unit, title_unit
from deap_vega.formats.tables.grids.grid import Grid, Unreadable

HEADER_DEPTH = 50  # the filled rows among which the header is sought
GIVEN = -1  # the rank of a meaning that the user gave


class Title(NamedTuple):
    text: str
    matches: tuple[Match, ...]
    unit: str | None
    given: str | None = None  # what the user says that it means

    @property
    def meanings(self) -> set[str]:
        return {match.meaning for match in self.matches} - {"ignore"}


class HeaderRows:
    def __init__(
        self, grid: Grid, layout: Layout, given: Mapping[str, str], resources: Names | None = None
    ) -> None:
        """`given` has the user's meanings by folded title. `row` is the header's last, or 0."""
        self._grid, self._layout, self._given = grid, layout, given
        self._resources = resources or Names()
        rows = list(islice(grid.rows, HEADER_DEPTH))
        self.row = max(rows, key=self._score, default=0)
        if self.row and not any(self._score(self.row)):
            self.row = self._plainest(rows)
        if self._continues(self.row + 1):
            self.row += 1
        self.titles = self._titles(self.row)

    @property
    def meanings(self) -> set[str]:
        return {meaning for title in self.titles.values() for meaning in title.meanings}

    @property
    def complete(self) -> bool:
        return all(self.meanings.intersection(group) for group in self._layout.needs)

    def _texts(self, row: int) -> dict[int, str]:
        cells = sorted(self._grid.rows.get(row, {}).items())
        return {c: as_text(value) for c, value in cells if not isinstance(value, Unreadable)}

    def _title(self, text: str) -> Title:
        if (given := self._given.get(fold(text))) is not None:
            found = [m._replace(rank=GIVEN, weak=False) for m in matches(self._layout.name, given)]
            if found or self._resources.find(given):
                found.sort(key=lambda match: match.meaning != fold(given))
                return Title(text, tuple(found[:1]), title_unit(given) or title_unit(text), given)
        found = list(matches(self._layout.name, text))
        return Title(text, tuple(found), title_unit(text) if found else None)

    def _score(self, row: int) -> tuple[int, int, int]:
        texts = (value for value in self._grid.rows[row].values() if isinstance(value, str))
        found = [
            m for text in texts if len(text) > 1 or text in "#ij" for m in self._title(text).matches
        ]
        meanings = {match.meaning for match in found} - {"ignore"}
        sure = meanings.intersection(match.meaning for match in found if not match.weak)
        met = sum(bool(meanings.intersection(group)) for group in self._layout.needs)
        return (met, len(sure), len(meanings)) if met or len(meanings) > 1 else (0, 0, 0)

    def _plainest(self, rows: list[int]) -> int:
        """Where no title is known: the first of the widest rows of text."""
        cells = self._grid.rows
        texts = [row for row in rows if not any(map(is_data, cells[row].values()))]
        return max(texts, key=lambda row: len(cells[row]), default=0)

    def _continues(self, row: int) -> bool:
        """Whether the row below the likeliest one holds titles too."""
        texts = self._texts(row)
        if not texts or any(text[0].isdigit() for text in texts.values()):
            return False
        above = self._texts(row - 1)
        fields = all("_" in text for text in above.values())  # as Primavera's
        first = min(above, default=0)
        if not fields and texts.get(first, above[first]) != above[first]:  # an id below "id"
            return False
        titles = self._titles(row)
        known = {
            text
            for column, text in texts.items()
            if self._resources.find(text)
            or (len(text) > 3 and time_unit(text))
            or (titles[column].meanings and (len(text) > 1 or 1 not in texts))
        }
        alone = bool(known) and min(texts) > min(titles) and len(known) == len(texts)
        return alone or (len(known) > 1 and (fields or 2 * len(known) >= len(set(texts.values()))))

    def upper(self, row: int) -> dict[int, str]:
        """The row above a header, unless that is a summary or the table's own title."""
        upper = self._texts(row - 1)
        lone = list(upper) == [min(self._grid.rows.get(row, ()), default=1)]
        return {} if lone or any(map(is_data, upper.values())) else upper

    def _titles(self, row: int) -> dict[int, Title]:
        upper, lower = self.upper(row), self._texts(row)
        titles, group = {}, ""
        for column in sorted(upper.keys() | lower.keys()):
            group = upper.get(column, group)
            if column in lower:
                titles[column] = self._below(group, column in upper, lower[column])
            elif (title := self._title(group)).matches or self._resources.find(group):
                titles[column] = title
        return titles

    def _below(self, group: str, directly: bool, text: str) -> Title:
        """The title of a column whose cell stands below that of a group, like Crash over Cost."""
        own = self._title(text)
        if not group or group == text or own.given or self._resources.find(text):
            return own
        if directly and "_" in group and (field := self._title(group)).matches:
            return own._replace(matches=field.matches, unit=title_unit(text))
        if directly and not own.matches and (self._resources.find(group) or not key(text)):
            return self._title(f"{group} ({text.strip('()')})")  # a row of units
        (upper, upper_unit), (lower, lower_unit) = split_unit(group), split_unit(text)
        unit = f" ({lower_unit or upper_unit})" if lower_unit or upper_unit else ""
        for both in map(self._title, (f"{upper} {lower}{unit}", f"{lower} {upper}{unit}")):
            if both.meanings and (own.matches or directly or not self._title(group).matches):
                return both
        return own
