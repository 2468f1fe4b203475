"""What each task uses: by a column for each resource, by a list of names, or on a sheet."""

import re
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.lengths import Length, time_unit
from deap_vega.formats.tables.cells.remembered import remembered
from deap_vega.formats.tables.cells.shares import Share, parse_share, parse_shares
from deap_vega.formats.tables.cells.words import as_id, as_text
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.resources import Pool, units_of
from deap_vega.formats.tables.plan.summaries import has_demands
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import InputError, Resource
from deap_vega.model.limits import MAX_AMOUNT
from deap_vega.model.values import Number, exact

_STEPS = 10_000  # of a unit that is worked out from work, so that the solver's scale stays small


class Assignment(NamedTuple):
    share: Share | None = None
    work: Number | None = None  # unit-periods of a renewable resource, or else units


@dataclass
class Use:
    demands: dict[str, Number] = field(default_factory=dict)
    work: dict[str, Number] = field(default_factory=dict)  # where it is not demand x duration


class Assignments:
    def __init__(self, tasks: Tasks, pool: Pool, sheet: Table | None) -> None:
        self._tasks, self._table, self._pool = tasks, tasks.table, pool
        self._resource_at = {column: name for name, column in self._table.header.demands.items()}
        self._on_sheet: dict[str, dict[str, Assignment]] = defaultdict(dict)
        self._settle_columns()
        self._places = {id: place for place, id in enumerate(tasks.by_id)}
        if sheet:
            self._read_sheet(sheet)

    def any_for(self, task: Task) -> bool:
        listed = task.id in self._on_sheet or self._table.filled(task.row, "resources")
        return listed or has_demands(self._tasks, task)

    def use(self, task: Task, row: int, length: Length, more: dict[str, int]) -> Use:
        """`more` has further columns of demands, by resource."""
        table, use = self._table, Use()
        named = self._listed(row)
        for name, assignment in self._on_sheet.get(task.id, {}).items():
            named[name] = assignment if any(assignment) else named.get(name, assignment)
        for name, assignment in named.items():
            try:
                use.demands[name], work = self._amounts(name, assignment, length.periods)
            except InputError as error:
                table.fault(row, "resources", f"{name}: {error}")
            else:
                use.work |= {} if work is None else {name: work}
        own = {self._resource_at[c]: c for c in table.grid.rows[row] if c in self._resource_at}
        for name, column in (own | more).items():
            if (amount := table.optional(row, column, table.values.count)) is not None:
                use.demands[name] = amount
        for name, share in table.read(row, "paid work", self._shares) or ():
            use.work[name] = (share or Share()).number
        return use

    def _settle_columns(self) -> None:
        """Beside columns of demands, a list of other names says who is in charge."""
        table = self._table
        if table.header.demands and table.has("resources"):
            parse = partial(parse_shares, known=self._pool.names, style=table.values.style)
            lists = (table.peek(row, "resources", parse) or () for row in table.rows)
            names = {name for own in lists for name, _ in own}
            if names and names.isdisjoint(self._pool.resources):
                words = "This column is not used, since it names no resource of the resources table"
                table.reading.findings.warn(words, table.title("resources"))
                table.drop("resources")
        if not table.has("resources"):
            table.drop("units")

    @remembered
    def _shares(self, value: Value) -> list[tuple[str, Share | None]]:
        shares = parse_shares(value, self._pool.names, self._table.values.style)
        named = [(name, own) for name, own in shares if not self._is_nobody(name)]
        return [(self._pool.named(name, own or Share()).name, own) for name, own in named]

    def _is_nobody(self, name: str) -> bool:
        if name in self._pool.names or not vocabulary.says(name, "nobody"):
            return False
        self._table.reading.findings.leave_out("assignments to nobody", name)
        return True

    def _share(self, value: Value) -> Share:
        return parse_share(value, self._table.values.style)

    def _listed(self, row: int) -> dict[str, Assignment]:
        table, named = self._table, {}
        units = table.optional(row, "units", self._share)
        for column in table.columns("resources"):
            for name, share in table.read(row, column, self._shares) or ():
                if share or name not in named:
                    named[name] = Assignment(share or units)
        if (
            len(named) > 1
            and units
            and re.fullmatch(r"[1-9]\d*,\d+", str(table.cell(row, "units")))
        ):
            words = "These units are read as one decimal; write a list like Joiner[2], Helper[3]"
            table.reading.findings.warn(words, quote(table.cell(row, "units")))
        return named

    @remembered
    def _amounts(
        self, name: str, assignment: Assignment, periods: Number
    ) -> tuple[Number, Number | None]:
        """The demand, and the work that is paid for if that is not demand x duration."""
        reading, (given, work) = self._table.reading, assignment
        share = given or Share()
        if not self._pool.resources[name].renewable:
            per = share.per or ("hours" if reading.by_the_hour and not share.once else None)
            used = share.number * periods / reading.units.periods(per) if per else share.number
            return exact(used if work is None else work, "the amount", MAX_AMOUNT), None
        if unit := None if share.per else time_unit(share.unit):  # Joiner[24h]
            given, work = None, share.number * reading.units.periods(unit)
        units = units_of(share, reading)
        if given is None and work is not None and periods:
            units = Fraction(round(work * _STEPS / periods), _STEPS)
        demand = exact(units, "the amount", MAX_AMOUNT)
        self._pool.note_assignment(name, demand)
        return demand, None if work in (None, demand * periods) else exact(
            work, "the work", MAX_AMOUNT
        )

    def _read_sheet(self, sheet: Table) -> None:
        style, place = sheet.values.style, 0
        for row in sheet.rows:
            share = sheet.optional(row, "units", partial(parse_share, style=style))
            resource = sheet.read(row, "resource", partial(self._resource, share))
            if resource is None:  # MS Project lists the tasks that have nobody, too
                continue
            id = sheet.required(row, "activity", partial(self._task, resource.name, place))
            if id is None:
                continue
            place = self._places[id]
            own = Assignment(share, sheet.optional(row, "work", partial(_work, sheet, resource)))
            if self._on_sheet[id].setdefault(resource.name, own) is not own:
                first = self._on_sheet[id][resource.name]
                self._on_sheet[id][resource.name] = _sum(first, own)

    def _resource(self, share: Share | None, value: Value) -> Resource:
        return self._pool.named(as_text(value), share or Share())

    def _task(self, resource: str, place: int, value: Value) -> str:
        """Of several tasks with one name, the next in the table's order that lacks the resource."""
        ids = self._named(as_id(value))
        ahead = range(bisect_left(ids, place, key=self._places.__getitem__), len(ids))
        return next(
            (ids[i] for i in ahead if resource not in self._on_sheet.get(ids[i], ())), ids[0]
        )

    @remembered
    def _named(self, text: str) -> list[str]:
        ids = sorted(self._tasks.names.candidates(text), key=self._places.__getitem__)
        if not ids:
            raise InputError(f"{quote(text)} is not the id or the name of an activity")
        if len(ids := [id for id in ids if not self._tasks.by_id[id].is_phase] or ids) > 1:
            words = "Assignments name several activities alike, and are matched in their order"
            self._table.reading.findings.warn(words, text)
        return ids


def _work(sheet: Table, resource: Resource, value: Value) -> Number:
    """Planning tools count work in hours."""
    if resource.renewable:
        return sheet.values.duration(value, sheet.unit("work") or "hours").periods
    return parse_share(value, sheet.values.style).number


def _sum(one: Assignment, other: Assignment) -> Assignment:
    """Primavera can assign a resource to an activity twice."""
    first, second = one.share or Share(), other.share or Share()
    share = first._replace(number=first.number + second.number)
    work = None if one.work is None or other.work is None else one.work + other.work
    return Assignment(share if one.share or work is None else None, work)
