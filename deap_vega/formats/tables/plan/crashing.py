"""Time-cost tables: an activity can be shortened period by period, at a price for each."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

from deap_vega.formats.tables.cells.faults import column_flag
from deap_vega.formats.tables.cells.lengths import Length
from deap_vega.formats.tables.columns.layouts import CRASH_COLUMNS
from deap_vega.formats.tables.columns.table import Column, Table
from deap_vega.formats.tables.plan.costs import Draft
from deap_vega.formats.tables.plan.durations import Durations
from deap_vega.model import Estimate
from deap_vega.model.limits import MAX_MODES
from deap_vega.model.values import Number, number_text, simplest

_COSTS = ("crash cost", "extra crash cost", "cost slope")


def settle_crashing(table: Table) -> bool:
    """Whether this is a time-cost table."""
    if not table.has(*CRASH_COLUMNS):
        table.drop(*_COSTS, harmless=False)
        return False
    table.rename("running cost", "cost slope")
    if not table.has(*_COSTS):
        table.reading.findings.warn("No column says what crashing costs, so it is free")
    elif table.has("crash cost") and not table.has("fixed cost", "cost", *_COSTS[1:]):
        title = table.title("crash cost")
        table.reading.findings.warn(
            f"{title} is taken as the price of the whole reduction; if it is for each period, "
            f"add {column_flag(title, 'cost slope')}"
        )
    elif _slope_looks_whole(table):
        title = table.title("cost slope")
        table.reading.findings.warn(
            f"{title} is taken as the price of each period saved; if it is the whole cost when "
            f"crashed, add {column_flag(title, 'crash cost')}"
        )
    return True


def _slope_looks_whole(table: Table) -> bool:
    """Whether a title like `Crashing cost` stands over prices that all reach the normal ones."""
    column = table.column("cost slope")
    if not column or table.has(*_COSTS[:2]) or table.unit(column):
        return False
    if table.header.titles[column].given or "slope" in table.title(column).lower():
        return False
    normal = "fixed cost" if table.has("fixed cost") else "cost"
    pairs = [(_amount(table, row, normal), _amount(table, row, column)) for row in table.rows]
    priced = [usual <= slope for usual, slope in pairs if usual and slope]
    return bool(priced) and all(priced)


def _amount(table: Table, row: int, column: Column) -> Decimal | None:
    return table.peek(row, column, lambda value: table.values.rate(value)[0])


def crashed(table: Table, durations: Durations, normal: Draft) -> list[Draft]:
    """A mode for each period saved, with the cost rising evenly."""
    reduction = _reduction(table, durations, normal)
    if not reduction or (slope := _slope(table, durations, normal, reduction)) is None:
        return []
    steps = [
        simplest(min(Fraction(n + 1), Fraction(reduction)))
        for n in _steps(table, normal, reduction)
    ]
    return [
        replace(
            normal,
            name=f"{normal.name} crashed by {number_text(saved)}".lstrip(),
            length=Length(normal.length.periods - saved, normal.length.elapsed),
            estimate=normal.estimate and _earlier(normal.estimate, saved),
            fixed=normal.fixed + slope * saved,
        )
        for saved in steps
    ]


def _steps(table: Table, normal: Draft, reduction: Number) -> list[int]:
    count, most = math.ceil(reduction), max(MAX_MODES // len(normal.task.rows) - 1, 1)
    if count <= most:
        return list(range(count))
    words = f"These activities are crashed in {most} steps, rather than period by period"
    table.reading.findings.warn(words, str(normal.task))
    return [count * (step + 1) // most - 1 for step in range(most)]


def _reduction(table: Table, durations: Durations, normal: Draft) -> Number:
    row, periods = normal.row, normal.length.periods
    column = next((own for own in CRASH_COLUMNS if table.filled(row, own)), None)
    given = column and table.read(row, column, durations.lengths(row, column))
    if not column or not given:
        return 0
    if given.periods > periods:
        table.fault(row, column, "this is more than the normal duration")
        return 0
    if column == "greatest reduction":
        return given.periods
    priced = any(_amount(table, row, own) for own in _COSTS)
    return periods - given.periods if given.periods or priced else 0  # zeros for "cannot"


def _slope(table: Table, durations: Durations, normal: Draft, reduction: Number) -> Number | None:
    """Totals come before a slope, which a table that has both has rounded."""
    row = normal.row
    usual = table.price(row, "fixed cost") or table.price(row, "cost") or 0
    total = table.price(row, "crash cost")
    if total is not None and (usual or not table.filled(row, "cost slope")):
        if total >= usual:
            return Fraction(total - usual) / reduction
        title = table.title("crash cost")
        flags = " or ".join(column_flag(title, meaning) for meaning in _COSTS[1:])
        table.fault(
            row, "crash cost", f"this is below the normal cost; if it is extra, add {flags}"
        )
        return None
    if (extra := table.price(row, "extra crash cost")) is not None:
        return Fraction(extra) / reduction
    rate = partial(table.values.per_period, unit=durations.unit(row, "cost slope"))
    if (slope := table.optional(row, "cost slope", rate)) is not None:
        return slope * table.scale("cost slope")
    priced = [column for column in _COSTS if table.has(column)]
    if priced and not any(table.filled(row, column) for column in priced):
        table.fault(row, priced[0], "the activity can be crashed, but this gives no price for it")
    return None if priced else 0


def _earlier(estimate: Estimate, saved: Number) -> Estimate:
    points = (estimate.optimistic, estimate.most_likely, estimate.pessimistic)
    low, likely, high = (max(point - saved, 0) for point in points)
    return Estimate(low, likely, high, estimate.distribution)
