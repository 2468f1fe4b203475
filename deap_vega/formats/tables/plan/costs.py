"""What a mode costs besides its resources."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial

from deap_vega.formats.tables.cells.lengths import Length
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.plan.assignments import Use
from deap_vega.formats.tables.plan.resources import Pool
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import Estimate
from deap_vega.model.values import Number

# By this much an export's total may differ from the sum of its parts.
_ROUNDING: Number = Fraction(1, 50)


@dataclass
class Draft:
    """A mode whose price is still to be settled."""

    task: Task
    row: int
    name: str
    length: Length
    estimate: Estimate | None
    use: Use
    fixed: Number = 0
    cost: Number = 0  # from a column called just "cost", which may include resources


def own_cost(
    table: Table, draft: Draft, fixed: str | int, cost: str | int, unit: str | None
) -> None:
    row = draft.row
    own, total = table.price(row, fixed), table.price(row, cost)
    draft.fixed, draft.cost = _exact(own), _exact(total)
    if not table.has("variable cost", "running cost"):
        return
    if (variable := table.price(row, "variable cost")) is not None:
        draft.fixed += _exact(variable)
    else:
        rate = partial(table.values.per_period, unit=table.unit("running cost") or unit)
        each = (table.optional(row, "running cost", rate) or 0) * table.scale("running cost")
        draft.fixed += each * draft.length.periods


def _exact(amount: Decimal | None) -> Number:
    return 0 if amount is None else int(amount) if amount % 1 == 0 else Fraction(amount)


def settle_costs(table: Table, pool: Pool, drafts: list[Draft]) -> None:
    """An export's cost is a total, of which the fixed cost is what resources do not account for."""
    for draft in drafts if pool.per_use else []:
        draft.fixed += _per_use(pool, draft)
    stated = [(d, d.cost, d.fixed + _spent(pool, d)) for d in drafts if d.cost]
    title, findings = table.title("cost") or "Cost", table.reading.findings
    exported = table.has("planned start", "planned finish") or "total" in title.lower()
    is_total = exported or any(
        -_ROUNDING < cost - parts < _ROUNDING for _, cost, parts in stated if parts
    )
    for draft, cost, parts in stated:
        if not is_total or not parts:
            draft.fixed += cost
            if parts:
                findings.warn(f"{title} is taken to come on top of the resources and other costs")
        elif cost - parts >= _ROUNDING:
            draft.fixed += cost - parts
        elif parts - cost >= _ROUNDING:
            words = f"{title} is below what these activities' parts cost, and is not used"
            findings.warn(words, str(draft.task))


def _per_use(pool: Pool, draft: Draft) -> Number:
    """It is charged for each unit of a renewable resource, and once for a material."""
    return sum(
        Fraction(pool.per_use[name]) * (amount if pool.resources[name].renewable else 1)
        for name, amount in draft.use.demands.items()
        if amount and name in pool.per_use
    )


def _spent(pool: Pool, draft: Draft) -> Number:
    periods, resources = draft.length.periods, pool.resources
    amounts = {
        n: a * periods if resources[n].renewable else a for n, a in draft.use.demands.items()
    }
    paid = (amounts | draft.use.work).items()
    return sum(Fraction(resources[n].unit_cost) * a for n, a in paid if resources[n].unit_cost)


def check_phase_costs(tasks: Tasks) -> None:
    """A phase's cost is usually the sum of those within it. Any more would be lost."""
    table, phases = tasks.table, [task for task in tasks if task.is_phase]
    for column in filter(table.has, ("fixed cost", "cost") if phases else ()):
        own = {t: table.peek(t.row, column, table.values.price) or Decimal(0) for t in tasks}
        inside = dict.fromkeys(phases, Decimal(0))
        for task in reversed(own):
            if task.parent in inside:
                inside[task.parent] += max(own[task], inside.get(task, own[task]))
        for phase in phases:
            if own[phase] - inside[phase] > 1:
                words = "The costs of these summary rows themselves are not counted"
                table.reading.findings.warn(words, str(phase))
