"""The resources table, and the resources that only assignments name."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from deap_vega.formats.dates import parse_holidays, parse_working_days
from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_SETTINGS
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.shares import Share, parse_share
from deap_vega.formats.tables.cells.words import as_flag, as_text, key, means_nothing
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.calendars import check_calendar_column, named_calendar
from deap_vega.model import InputError, Resource, WorkCalendar
from deap_vega.model.limits import MAX_RESOURCES
from deap_vega.model.values import Number, whole

_PERIODS = re.compile(r"(\d{1,9})(?: ?(?:to|-|–|\.\.) ?(\d{1,9}))?")
_JOINED = re.compile(r"[&+/|]| and |(?:\(| - )(?=\d)")


class Pool:
    """The names are known first, since the activities' header needs them. `read` does the rest."""

    def __init__(self, table: Table | None, reading: Reading) -> None:
        self.table, self._reading = table, reading
        self.resources: dict[str, Resource] = {}
        self.per_use: dict[str, Decimal] = {}
        self._rows = _named_rows(table) if table else {}
        self._largest: dict[str, Number] = {}  # of each resource's assignments
        ids = [
            (str(table.cell(r, "id")), n)
            for n, r in self._rows.items()
            if table and table.filled(r, "id")
        ]
        self.names = Names(self._rows, ids, key)
        self.titles = Names(self._rows, [pair for pair in ids if not pair[0].isdigit()], key)

    def read(self) -> None:
        """A resource with a fault is unlimited, so that it causes no others."""
        if table := self.table:
            check_calendar_column(table)
            self.resources = {n: _resource(table, row, n) for n, row in self._rows.items()}
            costs = {name: table.price(row, "cost per use") for name, row in self._rows.items()}
            self.per_use = {name: cost for name, cost in costs.items() if cost}
            self._reading.keeps_dates |= any(r.calendar for r in self.resources.values())

    def named(self, name: str, share: Share) -> Resource:
        """The resource of an assignment. Its share shows what kind a new one is."""
        if (known := self.names.find(name)) in self.resources:
            return self.resources[str(known)]
        whole(len(self.resources) + 1, "the number of resources", MAX_RESOURCES)
        if self._rows:
            words = "These are assigned, but are not in the resources table, and have no price"
            self._reading.findings.warn(words, name)
        used_up = share.unit not in ("", "%") and not vocabulary.meaning("units", share.unit)
        price = int(share.unit == "money")
        self.resources[name] = Resource(name, renewable=not used_up, unit_cost=price)
        self.names.add(name)
        return self.resources[name]

    def note_assignment(self, name: str, amount: Number) -> None:
        self._largest[name] = max(self._largest.get(name, 0), amount)

    def check_names(self) -> None:
        """Without a table to go by, `Joiner & Helper` or `Joiners` passes for a new resource."""
        for name in (name for name in self.resources if name not in self._rows):
            parts = {*_JOINED.split(name), name.removesuffix("s")}
            if any(self.names.find(part) not in (None, name) for part in parts):
                words = (
                    "These count as resources of their own, though they seem to name others "
                    "(put commas between names, and spell each one way)"
                )
                self._reading.findings.warn(words, name)

    def size_by_assignments(self) -> None:
        """Assignments by name follow the rules of the tools that export them."""
        for name, largest in self._largest.items():
            resource, peak = self.resources[name], self.resources[name].peak_capacity
            if name not in self._rows or not (self.table and self.table.has("capacity")):
                resource = replace(resource, capacity=max(largest, 1))
            elif self._reading.format == 1 and peak == 0:
                words = "These resources have no capacity in the file, and count as unlimited"
                self._reading.findings.warn(words, name)
                resource = replace(resource, capacity=None, availability=())
            elif self._reading.format == 1 and peak is not None and largest > peak:
                resource = replace(resource, strict=False)
            self.resources[name] = resource


def units_of(share: Share, reading: Reading) -> Number:
    """Of a renewable resource. Primavera gives them as hours of work, like 8/d or 4h/d."""
    if share.per is None:
        return share.number
    return share.number * reading.units.periods("hours") / reading.units.periods(share.per)


def _named_rows(table: Table) -> dict[str, int]:
    table.rename("id", "name")
    if len(table.rows) > MAX_RESOURCES:
        table.fault(0, 0, f"{len(table.rows):,} resources are above the limit of {MAX_RESOURCES:,}")
    rows: dict[str, int] = {}
    for row in table.rows[:MAX_RESOURCES]:
        if table.has("id") and table.cell(row, "name") is None:  # an empty row of an export
            table.reading.findings.leave_out(f"rows of {table.grid.label}", str(row))
        elif (name := table.required(row, "name", as_text)) is None:
            continue
        elif not name.strip():
            table.fault(row, "name", "the name is blank")
        elif rows.setdefault(name, row) != row:
            table.fault(row, "name", f"row {rows[name]} has the name {quote(name)} too")
    return rows


def _resource(table: Table, row: int, name: str) -> Resource:
    hint = "; write renewable or nonrenewable"
    kind = table.required(row, "type", _kind, hint) if table.has("type") else "renewable"
    capacity = table.read(row, "capacity", partial(_capacity, table)) if kind else None
    rate = "unit cost" if table.filled(row, "unit cost") else "hourly rate"
    if kind in ("nonrenewable", "cost"):
        given = table.optional(row, rate, lambda value: table.values.rate(value)[0])
        price = (given or 0) * table.scale(rate) or int(kind == "cost")
        return Resource(name, capacity, renewable=False, unit_cost=price)
    unit = "hours" if rate == "hourly rate" else table.unit(rate)
    cost = table.optional(row, rate, partial(table.values.per_period, unit=unit)) or 0
    calendar = table.optional(row, "calendar", partial(named_calendar, table.reading))
    return Resource(
        name,
        capacity,
        unit_cost=cost * table.scale(rate),
        calendar=table.optional(row, "working days", partial(_week, table, calendar)) or calendar,
        days_off=table.optional(row, "days off", partial(_days_off, table)) or (),
        strict=table.optional(row, "strict", as_flag) is not False,
    )


def _kind(value: Value) -> str:
    if (kind := vocabulary.meaning("resource types", as_text(value))) is None:
        raise InputError(f"the type {quote(value)} is not supported; use renewable or nonrenewable")
    return kind


def _capacity(table: Table, value: Value) -> Number | None:
    if means_nothing(value):
        raise InputError(f"{quote(value)} could be 0 or unlimited; write 0, or leave it empty")
    text = as_text(value)
    if vocabulary.says(text, "unlimited") or re.match(r"(?i)(?:-1(?:[.,]0+)?|inf\w*) ?#", text):
        return None
    if "#" in text or re.search(r"/[^\W\d]", text):
        share = parse_share(value, table.values.style)
        return table.values.count(str(units_of(share, table.reading)))
    return table.values.count(value)


def _week(table: Table, base: WorkCalendar | None, value: Value) -> WorkCalendar:
    """Its own weekdays, with the hours and holidays of the calendar that it would have had."""
    days = parse_working_days(value)
    base = base or table.reading.need_calendar("a resource's working week")
    return WorkCalendar(days, base.holidays, hours=base.hours, exceptions=base.exceptions)


def _days_off(table: Table, value: Value) -> list[int | date]:
    """Periods and dates, singly or as ranges that include both ends."""
    days: list[int | date] = []
    dated = []
    for part in filter(
        None, map(str.strip, re.split(r"[;\n]|,(?! ?\d{4}\b(?![-/.]))", as_text(value)))
    ):
        if periods := _PERIODS.fullmatch(part):
            first, last = map(int, periods.groups(periods[1]))
            table.values.moment(periods[1])  # refuses a date that lost its format
            if last < first:
                raise InputError(f"{quote(part)} must run forwards")
            whole(len(days) + last - first, "the number of days off", MAX_SETTINGS)
            days += range(first, last + 1)
        else:
            dated.append(part)
    if dated:
        days += parse_holidays("; ".join(dated), table.values.day_order)
        table.reading.need_calendar("a date")
    return days
