"""Results to report on, made by a plain serial scheduler so that no solver is needed."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

from deap_vega.model import (
    Activity,
    Availability,
    Calendar,
    Link,
    Mode,
    Objective,
    Placement,
    Project,
    Resource,
    Result,
    Schedule,
    Tradeoff,
    check,
)
from deap_vega.report.plan import Plan

AWKWARD = ("<b>x</b>", "=1+1", "$5 to $9", "[red]y[/red]")


def serial_schedule(project, mode_index=0):
    """Each activity in the project's order, at its earliest start."""
    placed = {}
    loads = {r.name: {} for r in project.resources if r.renewable}
    for activity in project.activities:
        mode = activity.modes[min(mode_index, len(activity.modes) - 1)]
        start = activity.earliest_start
        for link in activity.predecessors:
            other = placed[link.predecessor]
            source = other.finish if link.kind[0] == "F" else other.start
            start = max(start, source + link.lag - (mode.duration if link.kind[1] == "F" else 0))
        while not _fits(project, loads, mode, start):
            start += 1
        for name in mode.demands.keys() & loads.keys():
            for period in range(start, start + mode.duration):
                loads[name][period] = loads[name].get(period, 0) + mode.demands[name]
        placed[activity.id] = Placement(activity.id, mode.name, start, start + mode.duration)
    return Schedule(placed.values())


def _fits(project, loads, mode, start):
    for name in mode.demands.keys() & loads.keys():
        resource = project.resource(name)
        for period in range(start, start + mode.duration):
            spans = [s.capacity for s in resource.availability if s.first <= period <= s.last]
            capacity = spans[0] if spans else resource.capacity
            if capacity is not None and loads[name].get(period, 0) + mode.demands[name] > capacity:
                return False
    return True


def solved(project, mode_index=0, **fields):
    schedule = serial_schedule(project, mode_index)
    assert check(project, schedule) == []
    defaults = {"goal": Objective.of(project), "status": "feasible", "schedule": schedule}
    return Result(project=project, **defaults | fields)


def plan_of(project, schedule):
    goal = Objective.of(project)
    return Plan(Result(project=project, goal=goal, status="feasible", schedule=schedule))


def kitchen():
    """Twelve activities with every feature: 21 working days from Monday 1 March 2027."""

    def task(id, name, links, *modes, **window):
        return Activity(id, modes, links, name=name, **window)

    def mode(name, duration, fixed=0, **demands):
        return Mode(duration, demands, fixed_cost=fixed, name=name)

    return Project(
        [
            task("A", "Strip out", [], mode("careful", 3, Crew=2), mode("gutted", 1, 900, Crew=3)),
            task("B", "Order the units", [], mode("catalogue", 6, "4200.10")),
            task(
                "C", "Plumbing", ["A"], mode("copper", 4, Crew=2), mode("push fit", 2, 700, Crew=2)
            ),
            task("D", "Wiring", [Link("A", "SS", 1)], mode("surface", 3, Crew=2, Tools=1)),
            task("E", "Plaster", ["C", "D"], mode("skim", 2, Crew=1, Filler=30)),
            task(
                "F",
                "Floor",
                [Link("E", "FS", 2)],
                mode("tiles", 3, Crew=2, Filler=12, Tools=2),
                mode("vinyl", 1, 3900, Crew=2),
            ),
            task("G", "Paint", [Link("E", "FF", 1)], mode("roller", 2, Crew=1, Paint=8)),
            task("H", "Fit the units", ["B", Link("F", "FS", -1)], mode("two fitters", 3, Crew=2)),
            task("I", "Worktop", [Link("H", "SF", 2)], mode("oak", 1, 650, Tools=1)),
            task("J", "Lights", ["G"], mode("spots", 1, 120, Crew=1), earliest_start=15),
            task("K", "Power on", ["D"], mode("inspection", 0)),
            task("L", "Handover", ["H", "I", "J", "K"], mode("walk round", 0)),
        ],
        [
            Resource("Crew", 3, unit_cost="310.25", availability=[Availability(12, 14, 1)]),
            Resource("Tools", None, unit_cost=45),
            Resource("Filler", 50, renewable=False, unit_cost="7.99"),
            Resource("Paint", None, renewable=False, unit_cost=21),
        ],
        name="Kitchen",
        calendar=Calendar(date(2027, 3, 1), holidays=[date(2027, 3, 26)]),
        deadline=24,
        period_cost=150,
    )


def named(name):
    """A result in which everything that a user can name has this name."""
    activity = Activity(name, [Mode(2, {name: 1}, name=name)], name=name)
    follower = Activity("next", [Mode(1)], [name])
    return solved(Project([activity, follower], [Resource(name, 1, unit_cost=1)], name=name))


def without_schedule(reason="Filler: the leanest modes need 52, there are 50"):
    return Result(project=kitchen(), goal=Objective(), status="infeasible", reason=reason)


def kitchen_curve():
    project, goal = kitchen(), Objective("cost", Decimal(0))
    fast, slow = solved(project, 1, goal=goal), solved(project, goal=goal, status="optimal")
    return Tradeoff(project, (fast, slow))


def random_project(seed, size):
    """Links of every kind with lags and leads, milestones, windows and changing capacities."""
    draw = random.Random(seed)
    outage = Availability(draw.randint(0, 5), draw.randint(5, 9), draw.choice([0, 2, 9]))
    resources = [
        Resource("R1", 4, unit_cost="10.01", availability=[outage]),
        Resource("R2", 5, unit_cost="0.33"),
        Resource("R3", None, unit_cost=2),
        Resource("N1", 4 * size, renewable=False, unit_cost="7.77"),
    ]
    activities = []
    for number in range(size):
        earlier = draw.sample(range(number), min(number, draw.randint(0, 2)))
        kinds = ("FS", "FS", "SS", "FF", "SF")
        links = [Link(str(i), draw.choice(kinds), draw.randint(-2, 2)) for i in earlier]
        demands = {r.name: draw.choice([0, 0, 1, 2, 4]) for r in resources}
        mode = Mode(draw.randint(0, 5), demands, fixed_cost=Decimal(draw.randint(0, 999)) / 100)
        earliest = draw.choice([0, 0, 0, 4])
        activities.append(Activity(str(number), [mode], links, earliest_start=earliest))
    return Project(activities, resources, period_cost="12.34")


def searched(result, generations=40):
    """The result with the record of a search whose first hosts were all infeasible."""
    final = float(result.objective)
    values = [final * (1 + 0.3 * 0.85**g) for g in range(generations - 1)] + [final]
    history = [
        {"island": 0, "generation": g, "seconds": g / 20, "best": value, "mean": value * 1.05}
        for g, value in enumerate(values)
    ]
    for row in history[:3]:
        row.update(best=final * 1000, mean=final * 1001)
    bound = round(result.objective * Decimal("0.97"), 2)
    progress = [
        {"seconds": row["seconds"], "objective": row["best"], "lower_bound": bound, "source": "x"}
        for row in history[3::3]
    ]
    progress.insert(0, {"seconds": 0.0, "objective": None, "lower_bound": None, "source": "x"})
    fields = {"lower_bound": bound, "seconds": generations / 20, "schedules": 48210}
    return replace(result, history=history, progress=progress, **fields)
