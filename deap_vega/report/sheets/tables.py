"""The tables of a report, as typed values that each kind of output formats in its own way."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from deap_vega.analysis.usage import Usage
from deap_vega.model import Mode, Project, Result, Schedule, Tradeoff
from deap_vega.model.values import Number, number_text, round_money
from deap_vega.report.plan import Plan
from deap_vega.report.text.answer import curve, last_day
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import Cell, show

MOST_CHARTED = 12  # resources


@dataclass(frozen=True)
class Table:
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def without(self, *names: str) -> "Table":
        kept = [i for i, name in enumerate(self.columns) if name not in names]
        return Table([self.columns[i] for i in kept], [[r[i] for i in kept] for r in self.rows])

    def filled(self) -> "Table":
        """The table without its empty columns."""
        columns = enumerate(self.columns)
        return self.without(*(n for i, n in columns if all(r[i] in (None, "") for r in self.rows)))

    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers or dates, which align to the right."""
        return [
            any(not isinstance(row[i], str | None) for row in self.rows)
            for i in range(len(self.columns))
        ]


def cost_table(plan: Plan) -> Table:
    """Where the money goes. The last row is the total of the others, to the cent."""
    unit, result = plan.timeline.unit, plan.result
    items: list[tuple[str, Number | None, str, Decimal | None, Decimal]] = []

    def add(item: str, quantity: Number, per: str, price: Decimal) -> None:
        items.append((item, quantity, per, price, round_money(Fraction(price) * quantity)))

    for name, usage in plan.usages.items():
        if usage.total and (price := usage.resource.unit_cost):
            add(
                name, usage.total, f"unit and {unit}" if usage.resource.renewable else "unit", price
            )
    if fixed := sum(task.mode.fixed_cost for task in plan.tasks):
        items.append(("Fixed costs", None, "", None, round_money(fixed)))
    for id, periods in plan.after.late.items():
        if late_cost := plan.project.activity(id).late_cost:
            add(f"Lateness of {id}", periods, f"{unit} late", late_cost)
    total = result.cost or Decimal(0)
    if result.goal.kind == "cost" and result.goal.period_cost:
        add("Period cost", plan.makespan, unit, result.goal.period_cost)
        total = result.objective or Decimal(0)
    if rounding := total - sum(item[-1] for item in items):  # modes are rounded, not resources
        items.append(("Rounding", None, "", None, rounding))
    items.append(("Total", None, "", None, total))
    return Table(
        ("item", "quantity", "priced per", "price", "cost", "share"),
        [(*item, float(item[-1] / total) if total else None) for item in items],
    )


def resource_table(plan: Plan) -> Table:
    return Table(
        ("resource", "type", "capacity", "peak", "total", "share used"),
        [
            (
                name,
                "renewable" if usage.resource.renewable else "nonrenewable",
                "unlimited" if usage.resource.capacity is None else usage.resource.capacity,
                usage.peak if usage.resource.renewable else None,
                usage.total,
                usage.share,
            )
            for name, usage in plan.usages.items()
        ],
    )


def busiest(plan: Plan) -> list[Usage]:
    """Every resource. If they are many, those that were overloaded longest or are busiest lead."""
    usages, overloaded = list(plan.usages.values()), plan.before.overloaded if plan.before else {}
    if len(usages) > MOST_CHARTED:
        usages.sort(key=lambda u: (-overloaded.get(u.resource.name, -1), -(u.share or 0), -u.peak))
    return usages


def usage_words(usage: Usage) -> str:
    """A resource's use in a few words."""
    resource = usage.resource
    if usage.share is None and resource.capacity != 0:
        limit = "unlimited" if not resource.availability else "limited at times"
        return f"{'peak' if resource.renewable else 'used'} {show(usage.peak)}, {limit}"
    if not resource.renewable:
        return f"used {show(usage.peak)} of {show(resource.capacity)}"
    most = max((step.capacity or 0 for step in usage.steps if step.load), default=resource.capacity)
    return f"peak {show(usage.peak)} of {show(most)}, {usage.share or 0:.0%} used overall"


def history_table(result: Result) -> Table:
    """The generations, or the moments of improvement for a search that has no generations."""
    rows = result.history or result.progress
    columns = list(dict.fromkeys(key for row in rows for key in row)) or ["seconds"]
    return Table(columns, [[row.get(column) for column in columns] for row in rows])


def tradeoff_table(tradeoff: Tradeoff) -> Table:
    points = curve(tradeoff)
    timeline = Timeline(tradeoff.project.calendar, points[-1][0] if points else 0)
    table = Table(
        ("makespan", "finish date", "cost", "extra cost", "cost per period saved", "proven"),
        [
            (
                makespan,
                last_day(point),
                cost,
                cost - points[-1][1],
                price,
                "yes" if point.status == "optimal" else "no",
            )
            for point, (makespan, cost), price in zip(
                tradeoff, points, tradeoff.cost_per_period_saved(), strict=True
            )
        ],
    )
    return table if timeline.calendar else table.without("finish date")


def placement_table(schedule: Schedule) -> Table:
    rows = [(p.id, p.mode, p.start, p.finish) for p in schedule]
    return Table(("id", "mode", "start", "finish"), rows)


def project_tables(project: Project) -> list[Table]:
    """The activities, a row per mode, and the resources."""
    modes: list[Sequence[Cell]] = []
    for activity in project.activities:
        links = ", ".join(map(str, activity.predecessors))
        own: Sequence[Cell] = (activity.id, activity.name, links)
        window: Sequence[Cell] = (activity.earliest_start or None, activity.latest_finish)
        for mode in activity.modes:
            cost = project.mode_cost(mode) if project.has_prices else None
            modes.append((*own, mode.name, mode.duration, uses(mode), cost, *window))
            own, window = (None,) * 3, (None,) * 2
    resources = [
        (
            r.name,
            "renewable" if r.renewable else "nonrenewable",
            "unlimited" if r.capacity is None else r.capacity,
            r.unit_cost or None,
            ", ".join(
                f"{show(s.capacity)} in {show(s.first)} to {show(s.last)}" for s in r.availability
            ),
        )
        for r in project.resources
    ]
    about_mode = ("mode", "duration", "uses", "cost")
    columns = ("id", "name", "predecessors", *about_mode, "earliest start", "latest finish")
    return [
        Table(columns, modes).filled(),
        Table(("resource", "type", "capacity", "unit cost", "availability"), resources).filled(),
    ]


def uses(mode: Mode) -> str:
    return ", ".join(f"{name} {number_text(amount)}" for name, amount in mode.demands.items())
