"""The resources table, and the availability table that goes with it."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

from deap_vega.formats.files import quote
from deap_vega.formats.tables.grid import Value
from deap_vega.formats.tables.headers import ResourceNames
from deap_vega.formats.tables.table import Table
from deap_vega.formats.tables.words import as_text, key, means_nothing, nearest
from deap_vega.model import Availability, InputError, Resource
from deap_vega.model.limits import MAX_RESOURCES

_RENEWABLE = ("renewable", "r", "work", "labour", "labor", "crew", "equipment", "可更新")
_NONRENEWABLE = ("nonrenewable", "n", "nr", "material", "consumable", "budget", "不可更新")
_UNLIMITED = ("unlimited", "no limit", "infinite", "inf", "∞", "无限")


def read_resources(table: Table) -> dict[str, Resource]:
    """Every resource that has a name. One with a fault is unlimited, so it causes no others."""
    if len(table.rows) > MAX_RESOURCES:
        table.fault(0, 0, f"{len(table.rows):,} resources are above the limit of {MAX_RESOURCES:,}")
    resources: dict[str, Resource] = {}
    rows: dict[str, int] = {}
    for row in table.rows[:MAX_RESOURCES]:
        name = table.required(row, "name", as_text)
        renewable = table.required(row, "type", _renewable, "; write renewable or nonrenewable")
        capacity = table.read(row, "capacity", lambda value: _capacity(table, value))
        price = table.optional(row, "unit cost", table.values.money)
        if name is None:
            continue
        if not name.strip():
            table.fault(row, "name", "the name is blank")
        elif rows.setdefault(name, row) != row:
            table.fault(row, "name", f"row {rows[name]} has the name {quote(name)} too")
        else:
            capacity = None if renewable is None else capacity
            kind = renewable is not False
            resources[name] = Resource(name, capacity, renewable=kind, unit_cost=price or 0)
    return resources


def _renewable(value: Value) -> bool:
    kind = key(as_text(value))
    if kind not in _RENEWABLE + _NONRENEWABLE:
        raise InputError(f"the type {quote(value)} is not supported; use renewable or nonrenewable")
    return kind in _RENEWABLE


def _capacity(table: Table, value: Value) -> int | None:
    if means_nothing(value):
        raise InputError(f"{quote(value)} could be 0 or unlimited; write 0, or leave it empty")
    return None if str(value).lower() in _UNLIMITED else table.values.count(value)


def add_availability(table: Table, resources: dict[str, Resource], names: ResourceNames) -> None:
    spans: dict[str, list[tuple[Availability, int]]] = {}
    table.check_time_unit("from", "to")
    for row in table.rows:
        name = table.required(row, "resource", lambda value: _resource(value, resources, names))
        span = _span(table, row)
        if name and span:
            spans.setdefault(name, []).append((span, row))
    for name, own in spans.items():
        own.sort(key=lambda pair: pair[0].first)
        clashes = [(a, b) for (one, a), (two, b) in pairwise(own) if two.first <= one.last]
        for earlier, row in clashes:
            table.fault(row, "from", f"this overlaps row {earlier}, which is also for {name}")
        if not clashes:
            resources[name] = replace(resources[name], availability=tuple(s for s, _ in own))


def _resource(value: Value, resources: dict[str, Resource], names: ResourceNames) -> str | None:
    name = names.find(as_text(value))
    if name is None and names.complete:
        match = nearest(as_text(value), resources)
        hint = f"; did you mean {quote(match)}?" if match else ""
        raise InputError(f"there is no resource {quote(value)}{hint}")
    if name and not resources[name].renewable:
        raise InputError(f"{name} is nonrenewable, so its capacity cannot change over time")
    return name


def _span(table: Table, row: int) -> Availability | None:
    values = table.values
    first, last = (table.required(row, name, values.moment) for name in ("from", "to"))
    capacity = table.required(row, "capacity", values.count)
    if first is None or last is None or capacity is None:
        return None
    begin = values.calendar.start_period(first) if isinstance(first, date) else first
    end = values.calendar.finish_period(last) - 1 if isinstance(last, date) else last
    if begin <= end:
        return Availability(begin, end, capacity)
    # Dates in the right order that hold no working day of the project change nothing.
    if not (isinstance(first, date) and isinstance(last, date) and first <= last):
        table.fault(row, "to", f"this ends at {last}, before it begins at {first}")
    return None
