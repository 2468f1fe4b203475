"""A simulation's tables."""

from collections.abc import Callable

from deap_vega.model import Risk
from deap_vega.model.risk import Chance, Distribution
from deap_vega.report.sheets.tables import Table
from deap_vega.report.text import odds
from deap_vega.report.text.words import Cell, show

_LABELS = {
    "planned": "This schedule's finish",
    "file": "The finish in your file",
    "deadline": "The deadline",
    "due": "Due date of {id}",
    "latest finish": "Latest finish of {id}",
    "pinned": "{id} in time for {successor}",
}


def percentile_table(risk: Risk) -> Table:
    """The finish and the cost as planned, on average and at each percentile."""
    project, schedule, goal = risk.project, risk.schedule, risk.goal
    columns: dict[str, list[Cell]] = {"": ["Planned", "Mean", *(f"P{n:g}" for n in risk.levels)]}
    if project.calendar:
        days = map(risk.finish_date, risk.levels)
        columns["finish"] = [schedule.finish_date(project.calendar), None, *days]

    def add(name: str, planned: Cell, samples: Distribution, cell: Callable[[float], Cell]) -> None:
        values = [samples.mean, *map(samples.percentile, risk.levels)]
        columns[name] = [planned, *map(cell, values)]
        errors = map(samples.error, [None, *risk.levels])
        columns["±" + " " * len(columns)] = [None, *map(cell, errors)]

    add(f"{odds.timeline(risk).unit}s", schedule.makespan, risk.makespan, odds.periods)
    if project.has_prices:
        add("cost", schedule.cost(project), risk.cost, odds.money)
    if goal.kind == "cost" and goal.period_cost:
        planned = goal.value(schedule.exact_cost(project), schedule.makespan)
        add("with period cost", planned, risk.objective, odds.money)
    return Table([name.strip() for name in columns], list(zip(*columns.values(), strict=True)))


def chance_table(risk: Risk) -> Table:
    """The project's own dates, and then those of activities, from the least likely."""
    chances = sorted(risk.chances, key=lambda own: own.chance if own.id else -1)
    rows = [(_label(risk, c), c.moment, c.chance, risk.chance_error(c.chance)) for c in chances]
    return Table(("date to meet", "by", "chance", "±"), rows)


def driver_table(risk: Risk, every: bool = False) -> Table:
    """Activities by how much their estimates matter. Unless `every`, those that ever drive."""
    rows: list[tuple[Cell, ...]] = []
    drivers = risk.drivers
    for id in sorted(drivers, key=lambda id: (-drivers[id].sensitivity, -drivers[id].criticality)):
        criticality, sensitivity = drivers[id]
        activity = risk.project.activity(id)
        mode = activity.mode(risk.schedule[id].mode)
        if mode and (every or criticality):
            points = [odds.periods(float(point)) for point in risk.uncertainty.points(mode)]
            named = mode.name if len(activity.modes) > 1 else None
            rows.append((id, activity.name, named, *points, criticality, odds.periods(sensitivity)))
    estimates = "optimistic", "most likely", "pessimistic"
    table = Table(("id", "name", "mode", *estimates, "drives finish", "sensitivity"), rows)
    return table if every else table.filled()


def _label(risk: Risk, chance: Chance) -> str:
    def named(id: str | None) -> str:
        return show(f"{id} {risk.project.activity(id).name}".strip()) if id else ""

    return _LABELS[chance.kind].format(id=named(chance.id), successor=named(chance.successor))
