"""Which of a workbook's sheets is which table: by its name, or else by what it holds."""

from pathlib import Path
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import fold, key, nearest
from deap_vega.formats.tables.columns.header_rows import HEADER_DEPTH, HeaderRows
from deap_vega.formats.tables.columns.layouts import (
    ACTIVITIES,
    ASSIGNMENTS,
    CALENDARS,
    DURATION_COLUMNS,
    ESTIMATES,
    HOLIDAYS,
    LINK_COLUMNS,
    LINKS,
    RESOURCES,
    SETTINGS,
    Layout,
)
from deap_vega.formats.tables.columns.parts import BY_CONTENT, holds
from deap_vega.formats.tables.columns.titles import matches
from deap_vega.formats.tables.grids.grid import Workbook
from deap_vega.model import InputError
from deap_vega.model.values import listed

_LAYOUTS = (*BY_CONTENT, CALENDARS, SETTINGS, HOLIDAYS)


class _Score(NamedTuple):
    """The signs that a sheet holds the activities, the weightiest first."""

    own_name: bool
    complete: bool
    named: bool
    timed: bool
    linked: bool
    has_durations: bool
    columns: int

    @property
    def kind(self) -> tuple[bool, ...]:
        return self.complete, self.timed, self.linked, self.has_durations


class Sheets:
    """`found` has the sheet of each table that the workbook holds."""

    def __init__(self, book: Workbook, path: Path, reading: Reading, wanted: str | None) -> None:
        self._path, self._reading = path, reading
        self._heads = {sheet: book.grid(sheet, HEADER_DEPTH) for sheet in book.sheets}
        self._doubts: dict[str, str] = {}
        self.found: dict[Layout, str] = {}
        self.found[ACTIVITIES] = self._activities(wanted)
        for layout in _LAYOUTS:
            self._by_name(layout)
        for sheet in self._others():
            self._by_content(sheet)

    def report_unused(self, also_used: str | None) -> None:
        for sheet, head in self._heads.items():
            if head.rows and sheet not in (*self.found.values(), also_used, "help"):
                self._reading.findings.leave_out("sheets", sheet)
                if sheet in self._doubts:
                    self._reading.findings.warn(self._doubts[sheet])

    def _others(self) -> list[str]:
        free = (s for s, head in self._heads.items() if head.rows and s not in self.found.values())
        return [sheet for sheet in free if not key(sheet).startswith(("note", "help"))]

    def _header(self, sheet: str, layout: Layout) -> HeaderRows:
        return HeaderRows(self._heads[sheet], layout, self._reading.meanings)

    def _activities(self, wanted: str | None) -> str:
        sheets = listed(self._heads, 20)
        if wanted is not None:
            for sheet in (sheet for sheet in self._heads if fold(sheet) == fold(wanted)):
                return sheet
            raise InputError(f"there is no sheet {quote(wanted)} (there are: {sheets})")
        scores = {sheet: self._score(sheet) for sheet in self._others()}
        able = [s for s in scores if scores[s].timed or _named(s) in (None, ACTIVITIES.name)]
        if not able:
            raise InputError(f'there is no sheet "activities" (there are: {sheets})')
        best = max(able, key=scores.__getitem__)
        rivals = [s for s in able if scores[s].kind == scores[best].kind]
        if (rivals := [sheet for sheet in rivals if sheet != best]) and not scores[best].own_name:
            self._reading.findings.warn(
                f"Sheet {best} is planned, but --project can name another that holds activities",
                *rivals,
            )
        return best

    def _score(self, sheet: str) -> _Score:
        header, named = self._header(sheet, ACTIVITIES), _named(sheet)
        timed = header.complete and bool(header.meanings.intersection(DURATION_COLUMNS))
        return _Score(
            own_name=key(sheet) == ACTIVITIES.name,
            complete=header.complete,
            named=named == ACTIVITIES.name,
            timed=timed and named not in (ESTIMATES.name, ASSIGNMENTS.name),
            linked=bool(header.meanings.intersection(LINK_COLUMNS)),
            has_durations="duration" in header.meanings,
            columns=len(header.meanings),
        )

    def _by_name(self, layout: Layout) -> None:
        named = [sheet for sheet in self._others() if _named(sheet) == layout.name]
        named = [sheet for sheet in named if key(sheet) == layout.name] or named
        if layout in (LINKS, ASSIGNMENTS, ESTIMATES, CALENDARS):  # names that notes have too
            for sheet in [s for s in named if not self._header(s, layout).complete]:
                named.remove(sheet)
                if layout in (LINKS, ASSIGNMENTS):
                    self._warn(sheet, layout, "--column names its columns")
        if len(named) > 1:
            cause = f"{' and '.join(named)} could each be the {layout.name}"
            self._reading.faults.add(str(self._path), cause)
        if named:
            self.found[layout] = named[0]

    def _by_content(self, sheet: str) -> None:
        head, given = self._heads[sheet], self._reading.meanings
        for layout in (layout for layout in BY_CONTENT if layout not in self.found):
            if holds(head, layout, given) and (layout is not RESOURCES or self._is_used(sheet)):
                self.found[layout] = sheet
                return
        absent = {layout.name: layout for layout in _LAYOUTS if layout not in self.found}
        texts = (str(value) for cells in head.rows.values() for value in cells.values())
        settings = {m.meaning for text in texts for m in matches(SETTINGS.name, text)} - {"name"}
        if like := nearest(sheet, [name for name in absent if name != _named(sheet)]):
            self._warn(sheet, absent[like], f'name it "{like}"')
        elif len(settings) > 1 and SETTINGS.name in absent and not self._score(sheet).complete:
            self._warn(sheet, SETTINGS, f'name it "{SETTINGS.name}"')

    def _is_used(self, sheet: str) -> bool:
        """Whether a list is surely of resources, or the plan mentions a name from it."""
        header = self._header(sheet, RESOURCES)
        if header.meanings >= {"type", "capacity"}:
            return True
        users = [
            self._heads[s] for own, s in self.found.items() if own in (ACTIVITIES, ASSIGNMENTS)
        ]
        text = fold(
            " ".join(str(v) for u in users for row in u.rows.values() for v in row.values())
        )
        columns = [column for column, title in header.titles.items() if "name" in title.meanings]
        rows = (cells for row, cells in self._heads[sheet].rows.items() if row > header.row)
        return any(fold(str(cells[c])) in text for cells in rows for c in columns if c in cells)

    def _warn(self, sheet: str, layout: Layout, cure: str) -> None:
        words = f"Sheet {sheet} looks like the {layout.name} sheet, but is not used ({cure})"
        self._doubts.setdefault(sheet, words)


def _named(sheet: str) -> str | None:
    """MS Project numbers its sheets, as in Task_Table1."""
    return vocabulary.meaning("sheets", sheet.rstrip("0123456789") if "_" in sheet else sheet)
