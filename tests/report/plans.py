"""Plans with the features of a planner's own file, levelled plainly so that no solver is needed."""

from dataclasses import replace
from datetime import date, timedelta

from deap_vega.analysis.critical_path import earliest_span, link_order, span_at, to_schedule
from deap_vega.analysis.warnings import left_uncured, remarks
from deap_vega.model import (
    Activity,
    Calendar,
    Link,
    Mode,
    Objective,
    Phase,
    Progress,
    Project,
    Resource,
    Result,
    check,
)
from tests import real_plans

MONDAY = date(2027, 3, 1)


def day(number):
    return MONDAY + timedelta(number)


def work(id, duration, links=(), crew=0, **more):
    return Activity(id, [Mode(duration, {"crew": crew})], links, **more)


def levelled(project, **fields):
    """Fixed activities first, then each of the others at the first time that has room."""
    modes = {activity.id: project.usable_modes(activity)[0] for activity in project.activities}
    spans = dict(project.fixed)
    for activity in link_order(project):
        if not activity.fixed:
            spans[activity.id] = _first_fit(project, activity, modes, spans)
    schedule = to_schedule(project, modes, spans)
    assert check(project, schedule) == []
    warnings, notes = remarks(project)
    said = {"warnings": (*warnings, *left_uncured(project, schedule)), "notes": notes}
    given = {"goal": Objective.of(project), "status": "feasible", "schedule": schedule}
    return Result(project=project, **given | said | fields)


def _first_fit(project, activity, modes, spans):
    mode, clock = modes[activity.id], project.clock
    own = earliest_span(project, activity, mode, project.links[activity.id], spans)
    changes = {time for r in project.resources for time, _ in project.capacity_steps(r)}
    changes |= {time for span in spans.values() for time in span}
    for time in sorted(time for time in {own.resume, *changes} if time >= own.resume):
        start = clock.next_start(clock.calendar_of(activity, mode), time)
        span = span_at(project, activity, mode, start)
        moments = [t for t in {start, *changes} if start <= t < span.finish]
        if all(_has_room(project, mode, modes, spans, t) for t in moments):
            return span
    raise AssertionError(f"no room for {activity.id}")


def _has_room(project, mode, modes, spans, time):
    for name, amount in mode.demands.items():
        resource = project.resource(name)
        if not resource.renewable:
            continue
        capacity = [c for first, c in project.capacity_steps(resource) if first <= time][-1]
        at_work = (id for id, span in spans.items() if span.resume <= time < span.finish)
        load = sum(modes[id].demands.get(name, 0) for id in at_work)
        takes_all = not resource.strict and not load and capacity
        if capacity is not None and load + amount > capacity and not takes_all:
            return False
    return True


def workshop():
    """Twelve activities in phases, reported up to Wednesday 3 March 2027, with one fitter."""

    def task(id, name, phase, duration, links=(), uses=None, elapsed=False, **more):
        mode = Mode(duration, uses, elapsed=elapsed)
        return Activity(id, [mode], links, name=name, phase=phase, **more)

    fitter, painter = {"Fitter": 1}, {"Painter": 1}
    return Project(
        [
            task("A", "Clear out", "P1", 2, [], fitter, progress=Progress(day(0), day(1))),
            task("B", "Screed", "P1", 3, ["A"], fitter, progress=Progress(day(2), remaining=2)),
            task("C", "Screed dries", "P1", 4, ["B"], elapsed=True),
            task("D", "Wiring", "P3", 3, ["A"], fitter),
            task("E", "Air lines", "P3", "2.5", ["A"], fitter, due=day(9)),
            task("F", "Inspection", "P3", 0, ["D", "E"]),
            task("G", "Paint walls", "P2", 4, [Link("D", "SS", 1)], painter),
            task("H", "Paint floor", "P2", 2, ["C", "G"], painter, due=day(15), late_cost=90),
            task("I", "Lathe arrives", "P4", 1, [], {"Fitter": "0.5"}, pinned=day(17)),
            task("J", "Benches", "P4", 3, ["P3"], fitter),
            task("K", "Set up the lathe", "P4", 2, ["I", Link("H", "FF", 1)], fitter),
            task("L", "Handover", None, 0, ["P4"], due=day(30)),
        ],
        [
            Resource("Fitter", 1, unit_cost="333.333"),
            Resource("Painter", 1, unit_cost=280, days_off=[day(10), day(11)]),
        ],
        name="Workshop",
        calendar=Calendar(MONDAY, hours="8:00-12:00, 13:00-17:00"),
        status_date=day(2),
        phases=[
            Phase("P1", name="Floor"),
            Phase("P2", name="Fit-out"),
            Phase("P3", name="Services", parent="P2"),
            Phase("P4", name="Equipment"),
        ],
    )


def random_plan(seed, size):
    """With every feature, but for the hard limits that plain levelling could run into."""
    project = real_plans.random_plan(seed, size)
    activities = [replace(activity, latest_finish=None) for activity in project.activities]
    roomy = (replace(r, capacity=2) if r.strict else r for r in project.resources)
    resources = [r if r.renewable else replace(r, capacity=None) for r in roomy]
    return replace(project, activities=activities, resources=resources)
