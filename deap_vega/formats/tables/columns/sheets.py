"""Which of a workbook's sheets is which table: by its name, or else by what it holds."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.words import fold, key, nearest
from deap_vega.formats.tables.columns.contents import is_data, is_date
from deap_vega.formats.tables.columns.header_rows import HEADER_DEPTH, HeaderRows
from deap_vega.formats.tables.columns.layouts import (
    ACTIVITIES,
    ASSIGNMENTS,
    AVAILABILITY,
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
from deap_vega.formats.tables.columns.titles import matches
from deap_vega.formats.tables.grids.grid import Grid, Workbook
from deap_vega.model import InputError
from deap_vega.model.values import listed

# A sheet is tried for these in turn, so the choosier come first.
_BY_CONTENT = (AVAILABILITY, LINKS, ESTIMATES, ASSIGNMENTS, RESOURCES)
_LAYOUTS = (*_BY_CONTENT, CALENDARS, SETTINGS, HOLIDAYS)
_RESOURCE_SIGNS = {"type", "capacity", "unit cost", "hourly rate"}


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
        for layout in (layout for layout in _BY_CONTENT if layout not in self.found):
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
        """Whether the activities or the assignments mention a name from a list of resources."""
        users = (
            self._heads[self.found[own]] for own in (ACTIVITIES, ASSIGNMENTS) if own in self.found
        )
        text = fold(
            " ".join(str(v) for u in users for cells in u.rows.values() for v in cells.values())
        )
        header = self._header(sheet, RESOURCES)
        columns = [
            c for c, t in header.titles.items() if any(m.meaning == "name" for m in t.matches)
        ]
        rows = (cells for row, cells in self._heads[sheet].rows.items() if row > header.row)
        return any(
            fold(str(cells[c])) in text for cells in rows for c in columns if c in cells
        ) or ("capacity" in header.meanings and "type" in header.meanings)

    def _warn(self, sheet: str, layout: Layout, cure: str) -> None:
        words = f"Sheet {sheet} looks like the {layout.name} sheet, but is not used ({cure})"
        self._doubts.setdefault(sheet, words)


def _named(sheet: str) -> str | None:
    """MS Project numbers its sheets, as in Task_Table1."""
    return vocabulary.meaning("sheets", sheet.rstrip("0123456789") if "_" in sheet else sheet)


def holds(grid: Grid, layout: Layout, given: Mapping[str, str]) -> bool:
    """Whether a grid's header is that of a table which goes with the activities."""
    header = HeaderRows(grid, layout, given)
    if not header.complete:
        return False
    as_activities = HeaderRows(grid, ACTIVITIES, given).meanings
    if layout is LINKS:  # From and To are as often dates
        ends = [c for c, t in header.titles.items() if fold(t.text) in ("from", "to")]
        dated = any(is_date(cells[c]) for cells in grid.rows.values() for c in ends if c in cells)
        return "duration" not in as_activities and not dated
    if layout is RESOURCES:
        return "duration" not in as_activities and bool(
            header.meanings & _RESOURCE_SIGNS or "id" in header.meanings
        )
    return layout is not ASSIGNMENTS or not as_activities.intersection(LINK_COLUMNS)


def stacked(grid: Grid, given: Mapping[str, str]) -> Iterator[tuple[Layout, Grid]]:
    """The activities, and the tables that follow them after empty rows, as GanttProject's do."""
    rows, starts = list(grid.rows), {0: ACTIVITIES}
    first = HeaderRows(grid, ACTIVITIES, given).row
    for index, (before, row) in enumerate(pairwise(rows), 1):
        cells = grid.rows[row].values()
        if row > before + 1 and before > first and len(cells) > 1 and not any(map(is_data, cells)):
            head, taken = grid.part([row]), starts.values()
            if layout := next(
                (o for o in _BY_CONTENT if o not in taken and holds(head, o, given)), None
            ):
                starts[index] = layout
    for (begin, layout), end in zip(starts.items(), [*starts, len(rows)][1:], strict=True):
        yield layout, grid.part(rows[begin:end]) if len(starts) > 1 else grid
