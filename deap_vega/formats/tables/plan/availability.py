"""The availability table: a resource's capacity for a stretch of time."""

from dataclasses import replace
from datetime import date
from functools import partial
from itertools import pairwise

from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.words import as_text, nearest
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.resources import Pool
from deap_vega.model import Availability, InputError


def add_availability(table: Table, pool: Pool) -> None:
    spans: dict[str, list[tuple[Availability, int]]] = {}
    for row in table.rows:
        name = table.required(row, "resource", partial(_resource, pool))
        span = _span(table, row)
        if name and span:
            spans.setdefault(name, []).append((span, row))
    for name, own in spans.items():
        # The project itself refuses an overlap of dates.
        periods = sorted(
            (s.first, s.last, r) for s, r in own if type(s.first) is type(s.last) is int
        )
        clashes = [(a, b) for (_, last, a), (first, _, b) in pairwise(periods) if first <= last]
        for earlier, row in clashes:
            table.fault(row, "from", f"this overlaps row {earlier}, which is also for {name}")
        if not clashes:
            changes = tuple(span for span, _ in own)
            pool.resources[name] = replace(pool.resources[name], availability=changes)


def _resource(pool: Pool, value: Value) -> str:
    name = pool.names.find(as_text(value))
    if name is None:
        match = nearest(as_text(value), pool.resources)
        hint = f"; did you mean {quote(match)}?" if match else ""
        raise InputError(f"there is no resource {quote(value)}{hint}")
    if not pool.resources[name].renewable:
        raise InputError(f"{name} is nonrenewable, so its capacity cannot change over time")
    return name


def _span(table: Table, row: int) -> Availability | None:
    first, last = (table.required(row, end, partial(_bound, table, end)) for end in ("from", "to"))
    capacity = table.required(row, "capacity", table.values.count)
    if first is None or last is None or capacity is None:
        return None
    begin, end = first, last
    if (calendar := table.reading.calendar) and not table.reading.keeps_dates:
        begin = int(calendar.start_period(first)) if isinstance(first, date) else first
        end = int(calendar.finish_period(last)) - 1 if isinstance(last, date) else last
    try:
        return Availability(begin, end, capacity)
    except InputError:
        # Dates in the right order that hold no working day of the project change nothing.
        if not (isinstance(first, date) and isinstance(last, date) and str(first) <= str(last)):
            table.fault(row, "to", f"this ends at {last}, before it begins at {first}")
        return None


def _bound(table: Table, end: str, value: Value) -> int | date:
    moment = table.values.moment(value, table.unit(end))
    if not isinstance(moment, int | date):
        raise InputError(f"{quote(value)} is not a whole period")
    return moment
