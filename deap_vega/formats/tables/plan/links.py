"""Links, wherever they stand: in columns of the activities, on a sheet, or as arrows."""

import re
from collections import defaultdict
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.lengths import Length
from deap_vega.formats.tables.cells.links import ABSENT, Written
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.plan.arrows import arrow_links
from deap_vega.formats.tables.plan.calendars import named_calendar
from deap_vega.formats.tables.plan.link_cells import LinkCell, by_wbs, link_cell
from deap_vega.formats.tables.plan.link_details import Details
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import InputError, Link
from deap_vega.model.limits import MAX_LINKS
from deap_vega.model.values import whole

_FEW = 5  # links that are found, at least, for each that leads outside an export
_OUTSIDE = "These are linked to, but are not in the table, so those links are not used"
_RANGE = re.compile(r"(?:^|[,;] ?)(\d{1,9}) [-−–] ?(\d{1,9})(?= ?(?:[,;]|$))")


class _Found(NamedTuple):
    successor: str
    link: Link
    source: object
    bare: bool  # an id alone, which another column may say more about


def read_links(tasks: Tasks, sheet: Table | None) -> None:
    links = _Links(tasks)
    links.from_columns()
    if sheet:
        links.from_sheet(sheet)
    for before, after in arrow_links(tasks, linked=bool(links.found) or tasks.as_written):
        links.record([_Found(after.id, Link(before.id), "arrows", bare=True)])
    for id, own in links.found.items():
        detailed = {found.link.predecessor: found.source for found in own if not found.bare}
        for found in own:
            if not found.bare or detailed.get(found.link.predecessor, found.source) == found.source:
                tasks.by_id[id].links.append(found.link)
    tasks.table.drop("other links", harmless=bool(links.found))


class _Links:
    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.table = tasks, tasks.table
        self.found: dict[str, list[_Found]] = defaultdict(list)  # by successor
        self._count = 0
        self._exported = self.table.has("planned start") and self.table.reading.format == 1

    def from_columns(self) -> None:
        table, tasks = self.table, self.tasks
        if not tasks.link_columns:
            table.drop("link type", "lag", harmless=False)
        owners = {row: task for task in tasks for row in (*task.rows, *task.link_rows)}
        details = {column: Details.beside(table, column) for column in tasks.link_columns}
        first: dict[tuple[int, int], list[_Found]] = {}
        for cell in self._cells(list(owners)):
            task, forward = owners[cell.row], cell.column in table.columns("successors")
            self._check_spill(cell)
            own = first[cell.row, cell.column] = self._read(
                details[cell.column], cell, task, forward
            )
            if own and cell.row in task.rows[1:] and not cell.faults:
                given = first.get((task.row, cell.column), ())
                if {found[:2] for found in own} != {found[:2] for found in given}:
                    tasks.refuse_difference(task, cell.row, cell.column)
            if cell.row not in task.rows[1:]:
                self.record(own)

    def from_sheet(self, sheet: Table) -> None:
        """A row names one activity, and those before it or after it."""
        forward = not sheet.has("predecessor")
        one = sheet.column("activity" if forward or not sheet.has("successor") else "successor")
        column = sheet.column("successor" if forward else "predecessor")
        details = Details(sheet, sheet.column("link type"), sheet.column("lag"))
        cells = [
            link_cell(sheet, r, c, self.tasks.names) for r in sheet.rows for c in (one, column)
        ]
        cells = self._without_outside_links(by_wbs(self.tasks, sheet, cells))
        for owners, cell in zip(cells[::2], cells[1::2], strict=True):
            if cell.links and sheet.cell(cell.row, one) is None:
                sheet.fault(cell.row, one, "the cell is empty")
            for cause in owners.faults:
                sheet.fault(cell.row, one, cause)
            if any(owner.kind for owner in owners.links):
                sheet.fault(cell.row, one, "a link's type and lag go in the other column")
            for owner in owners.links:
                self.record(self._read(details, cell, self.tasks.by_id[owner.id], forward))

    def record(self, links: list[_Found]) -> None:
        self._count += len(links)
        if self._count > MAX_LINKS:
            whole(self._count, f"{self.table.grid.place}: the number of links", MAX_LINKS)
        for found in links:
            self.found[found.successor].append(found)

    def _cells(self, rows: list[int]) -> list[LinkCell]:
        """Links name ids or names. Failing that, they may all be row numbers or WBS codes."""
        table, tasks = self.table, self.tasks
        filled = [(r, c) for c in tasks.link_columns for r in rows if c in table.grid.rows[r]]
        cells = [link_cell(table, *at, tasks.names) for at in filled]
        counted = not tasks.id_column
        numbered = table.has("id") and any(map(str.isdigit, tasks.by_id))
        if any(cell.faults for cell in cells) and not numbered:
            numbers = Names(aliases=[(tasks.number(task.row), task.id) for task in tasks])
            others = [link_cell(table, *at, numbers) for at in filled]
            if not any(cell.faults for cell in others):
                cells, counted = others, True
        gaps = bool(filled) and table.rows[-1] - table.rows[0] >= len(table.rows)
        by_number = (str(table.cell(*at))[0].isdigit() for at in filled)
        if counted and gaps and not table.has("row number") and any(by_number):
            words = "Links are taken as the numbers of rows, and empty rows are counted too"
            table.reading.findings.warn(words)
        return self._without_outside_links(by_wbs(tasks, table, cells))

    def _without_outside_links(self, cells: list[LinkCell]) -> list[LinkCell]:
        """An export of part of a plan keeps its few links to the rest."""
        absent = [fault for cell in cells for fault in cell.faults if fault.endswith(ABSENT)]
        found = sum(len(cell.links) for cell in cells)
        if not absent or not self._exported or _FEW * len(absent) > found:
            return cells
        self.table.reading.findings.warn(_OUTSIDE, *(f.removesuffix(f" {ABSENT}") for f in absent))
        return [c._replace(faults=[f for f in c.faults if not f.endswith(ABSENT)]) for c in cells]

    def _read(self, details: Details, cell: LinkCell, task: Task, forward: bool) -> list[_Found]:
        table, added, faults = details.table, [], list(cell.faults)
        self._doubt_range(table, cell, task)
        for written in details.added(cell.row, cell.links):
            before, after = (task.id, written.id) if forward else (written.id, task.id)
            try:
                link = self._link(table, written, self.tasks.by_id[before])
            except InputError as error:
                faults += error.within(f"the lag after {quote(written.id)}").faults
            else:
                added.append(_Found(after, link, (table, cell.column), bare=not written.kind))
        for cause in faults:
            table.fault(cell.row, cell.column, cause)
        return added

    def _link(self, table: Table, written: Written, before: Task) -> Link:
        calendar = named_calendar(table.reading, written.calendar) if written.calendar else None
        if not written.lag:
            return Link(before.id, written.kind or "FS", calendar=calendar)
        if "%" in written.lag and len(before.rows) > 1:
            words = "A lag in percent is taken of the first mode of these predecessors"
            table.reading.findings.warn(words, before.id)
        lag = table.values.length(written.lag, self.table.duration_unit, before.length or Length(0))
        return Link(before.id, written.kind, lag.periods, elapsed=lag.elapsed, calendar=calendar)

    def _doubt_range(self, table: Table, cell: LinkCell, task: Task) -> None:
        """1 - 3 is read as a lead of 3 on the activity 1, but may mean 1, 2 and 3."""
        if any(link.lag for link in cell.links):
            pairs = _RANGE.findall(str(table.cell(cell.row, cell.column)))
            if any(int(first) < int(last) and last in self.tasks.by_id for first, last in pairs):
                words = "Links like 1 - 3 are taken as leads; for a range, list each id"
                table.reading.findings.warn(words, str(task))

    def _check_spill(self, cell: LinkCell) -> None:
        """In a CSV file, a list with no quotes around it runs on into the next column."""
        grid, header, after = self.table.grid, self.table.header, cell.column + 1
        if grid.widths and grid.widths[cell.row] > grid.widths[header.row] and cell.links:
            in_note = after in header.titles and after not in header.used
            if in_note and grid.rows[cell.row].get(after) in self.tasks.by_id:
                cause = "this looks like a further predecessor; quote the whole list"
                self.table.fault(cell.row, after, cause)
