"""The risk format: what `risk --json` prints. Its top-level figures are the makespan's."""

from dataclasses import asdict
from typing import Any

from deap_vega.formats.stored.json_values import given, json_float, json_moment, json_money
from deap_vega.model import Risk
from deap_vega.model.risk import Chance, Distribution

RISK_FORMAT = 1
_DIGITS = 6


def risk_to_dict(risk: Risk) -> dict[str, Any]:
    project, schedule, calendar = risk.project, risk.schedule, risk.project.calendar
    cost, makespan = schedule.exact_cost(project), schedule.makespan
    data = {"format": RISK_FORMAT, **_figures(risk, risk.makespan, json_float(makespan))}
    if calendar:
        days = {_key(level): risk.finish_date(level) for level in risk.levels}
        days["planned"] = schedule.finish_date(calendar)
        data["finish_dates"] = {key: json_moment(day) for key, day in days.items()}
    return data | {
        "cost": _figures(risk, risk.cost, json_money(schedule.cost(project))),
        "objective": {
            "kind": risk.goal.kind,
            **_figures(risk, risk.objective, json_money(risk.goal.value(cost, makespan))),
        },
        "warnings": list(risk.warnings),
        "notes": list(risk.notes),
        "seed": risk.seed,
        **asdict(risk.uncertainty),
        **given(confidence=risk.confidence),
        "chances": [_chance(risk, chance) for chance in risk.chances],
        "histogram": [_rounded(bin._asdict()) for bin in risk.makespan.histogram()],
        "drivers": [
            {"id": id, "mode": schedule[id].mode, **_rounded(driver._asdict())}
            for id, driver in risk.drivers.items()
        ],
    }


def _figures(risk: Risk, samples: Distribution, planned: object) -> dict[str, Any]:
    values = {"mean": samples.mean} | {_key(own): samples.percentile(own) for own in risk.levels}
    errors = {"mean": samples.error()} | {_key(own): samples.error(own) for own in risk.levels}
    return _rounded(values) | {"planned": planned, "errors": _rounded(errors)}


def _chance(risk: Risk, chance: Chance) -> dict[str, Any]:
    return given(
        kind=chance.kind,
        id=chance.id,
        successor=chance.successor,
        by=json_moment(chance.moment),
        chance=round(chance.chance, _DIGITS),
        error=round(risk.chance_error(chance.chance), _DIGITS),
    )


def _key(level: float) -> str:
    return f"p{level:g}"


def _rounded(figures: dict[str, float]) -> dict[str, Any]:
    return {name: round(value, _DIGITS) for name, value in figures.items()}
