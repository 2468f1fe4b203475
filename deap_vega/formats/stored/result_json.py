"""The result format: what `--json` prints, and what `check` and `--start-from` read."""

import os
import platform
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from deap_vega.formats.files import read_text
from deap_vega.formats.stored.json_values import (
    FORMAT,
    Node,
    given,
    json_float,
    json_moment,
    json_money,
    loads,
)
from deap_vega.formats.stored.risk_json import risk_to_dict
from deap_vega.model import Calendar, InputError, Objective, Placement, Result, Schedule, Tradeoff
from deap_vega.model.values import price
from deap_vega.version import __version__

_LIBRARIES = ("deap", "numpy", "numba", "ortools", "scoop")


def result_to_dict(result: Result) -> dict[str, Any]:
    calendar, goal = result.project.calendar, result.goal
    data: dict[str, Any] = {"format": _format(result), "status": result.status}
    if result.reason is not None:
        data["reason"] = result.reason
    data |= {
        "objective": json_money(result.objective),
        "cost": json_money(result.cost),
        "makespan": json_float(result.makespan),
        "lower_bound": json_money(result.lower_bound),
        "gap": result.gap,
    }
    if calendar and result.schedule is not None:
        data["finish_date"] = result.schedule.finish_date(calendar).isoformat()
    if result.risk:
        data["risk"] = risk_to_dict(result.risk)
    return data | {
        "warnings": list(result.warnings),
        "notes": list(result.notes),
        "schedules": result.schedules,
        "generations": result.generations,
        "seconds": round(result.seconds, 3),
        "seed": result.seed,
        "algorithm": result.algorithm,
        "interrupted": result.interrupted,
        "goal": {
            "kind": goal.kind,
            "period_cost": json_money(goal.period_cost),
            "deadline": json_float(goal.deadline),
            **given(deadline_date=json_moment(goal.deadline_date)),
        },
        "unit_costs": {r.name: json_money(r.unit_cost) for r in result.project.resources},
        "parameters": dict(result.parameters),
        "versions": dict(_versions()),
        "activities": [_placement_to_dict(p, calendar) for p in result.schedule or ()],
    }


def tradeoff_to_dict(tradeoff: Tradeoff) -> dict[str, Any]:
    prices = zip(tradeoff.points, tradeoff.cost_per_period_saved(), strict=True)
    return {
        "format": max(map(_format, tradeoff), default=1),
        "warnings": list(tradeoff.warnings),
        "notes": list(tradeoff.notes),
        "complete": tradeoff.complete,
        "interrupted": tradeoff.interrupted,
        "reason": tradeoff.reason,
        "points": [
            result_to_dict(point) | {"cost_per_period_saved": json_money(saved)}
            for point, saved in prices
        ],
    }


def _format(result: Result) -> int:
    """Format 1, which older releases read, is for whole periods and whole cents."""
    project, placements = result.project, result.schedule or ()
    times = [result.goal.deadline or 0, *(t for p in placements for t in (p.start, p.finish))]
    plain = all(time % 1 == 0 for time in times) and not project.clock.timed
    return 1 if plain and not any(r.unit_cost * 100 % 1 for r in project.resources) else FORMAT


def _placement_to_dict(placement: Placement, calendar: Calendar | None) -> dict[str, Any]:
    data = given(
        id=placement.id,
        mode=placement.mode,
        start=json_float(placement.start),
        finish=json_float(placement.finish),
        start_time=placement.start_time and placement.start_time.isoformat(),
        finish_time=placement.finish_time and placement.finish_time.isoformat(),
    )
    if calendar:
        first, last = placement.dates(calendar)
        data |= {"start_date": first.isoformat(), "finish_date": last.isoformat()}
    return data


@cache
def _versions() -> dict[str, str | None]:
    from importlib import metadata

    versions: dict[str, str | None] = {"deap-vega": __version__}
    versions["python"] = platform.python_version()
    for library in _LIBRARIES:
        try:
            versions[library] = metadata.version(library)
        except metadata.PackageNotFoundError:
            versions[library] = None
    return versions


@dataclass(frozen=True)
class Claim:
    """What a result file says, before anything is checked. None is what it does not say."""

    schedule: Schedule
    status: str | None
    figures: dict[str, Decimal]  # those of cost, makespan, objective and lower_bound that it has
    goal: Objective | None
    unit_costs: dict[str, Decimal]


def read_schedule(path: str | os.PathLike[str]) -> Schedule:
    """The schedule in a result file, ours or anyone's."""
    claim = read_claim(path)
    if not claim.schedule:
        raise InputError(f"{path}: this result holds no schedule")
    return claim.schedule


def read_claim(path: str | os.PathLike[str]) -> Claim:
    try:
        return _claim(Node(loads(read_text(Path(path)))))
    except InputError as error:
        raise error.within(path) from None


def _claim(root: Node) -> Claim:
    fields = root.fields()
    if "format" in fields:
        root.check_format()
    if "points" in fields:
        raise root.fault("this is a time-cost curve; save one of its points as a result")
    status = root.get("status", Node.text, None)
    rows = root.each("activities") if status else root["activities"].items()
    figures = ("cost", "makespan", "objective", "lower_bound")
    return Claim(
        Schedule(map(_placement, rows)),
        status,
        {key: root[key].number() for key in figures if fields.get(key) is not None},
        root.get("goal", _goal, None),
        root.get("unit_costs", _prices, {}),
    )


def _goal(node: Node) -> Objective:
    return node.build(
        Objective,
        node["kind"].text(),
        node.get("period_cost", Node.number, Decimal(1)),
        node.get("deadline", Node.exact, None),
        node.get("deadline_date", Node.moment, None),
    )


def _prices(node: Node) -> dict[str, Decimal]:
    return {name: node.build(price, node[name].number(), name) for name in node.fields()}


def _placement(node: Node) -> Placement:
    if "modes" in node.fields():
        raise InputError("this is a project, not a result")
    mode = node.get("mode", _label, "1")
    times = (node.get(key, Node.clock_time, None) for key in ("start_time", "finish_time"))
    return Placement(
        _label(node["id"]), mode, node["start"].exact(), node["finish"].exact(), *times
    )


def _label(node: Node) -> str:
    """Other programs often write job and mode numbers without quotes."""
    return str(node.value) if type(node.value) is int else node.text()
