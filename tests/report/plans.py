"""Plans with the features of a planner's own file, levelled plainly so that no solver is needed."""

import random
from datetime import date, datetime, timedelta
from fractions import Fraction

from deap_vega.analysis.critical_path import earliest_span, link_order, span_at, to_schedule
from deap_vega.analysis.warnings import remarks
from deap_vega.model import (
    Activity,
    Availability,
    Calendar,
    Link,
    Mode,
    Objective,
    Phase,
    Progress,
    Project,
    Resource,
    Result,
    WorkCalendar,
    check,
)

MONDAY = date(2027, 3, 1)


def day(number):
    return MONDAY + timedelta(number)


def levelled(project, **fields):
    """Fixed activities first, then each of the others at the first time that has room."""
    modes = {activity.id: activity.modes[0] for activity in project.activities}
    spans = dict(project.fixed)
    for activity in link_order(project):
        if not activity.fixed:
            spans[activity.id] = _first_fit(project, activity, modes, spans)
    schedule = to_schedule(project, modes, spans)
    assert check(project, schedule) == []
    said = remarks(project, schedule)._asdict()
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
    """Each seed mixes some of: half days, calendars, progress, pins, phases and due dates."""
    draw = random.Random(seed)
    dated, status = draw.random() < 0.7, draw.choice([None, None, 2])
    calendars = [None, None, WorkCalendar([0, 1, 3]), WorkCalendar(range(6))] if dated else [None]
    first = draw.randint(0, 9)
    change = Availability(first, first + draw.randint(0, 4), draw.choice([0, 1, 5]))
    resources = [
        Resource("R1", 3, unit_cost="10.005", availability=[change] * draw.randint(0, 1)),
        Resource("R2", 1, days_off=[draw.randint(3, 9)], strict=False),
        Resource("R3", draw.choice([None, 2]), availability=[change], strict=False),
    ]
    activities = [_random_activity(draw, n, calendars, status) for n in range(size)]
    phases = [Phase("P")] if any(activity.phase for activity in activities) else []
    calendar = Calendar(MONDAY, hours=draw.choice([None, "8:00-16:00"])) if dated else None
    return Project(activities, resources, calendar=calendar, status_date=status, phases=phases)


def _random_activity(draw, number, calendars, status):
    dated, kinds = len(calendars) > 1, ("FS", "FS", "FS", "SS", "FF", "SF")
    earlier = draw.sample(range(number), min(number, draw.randint(0, 2)))
    links = [Link(str(i), draw.choice(kinds), draw.choice([0, 0, 0, 1, -3])) for i in earlier]
    amounts = {"R1": [0, 1, "1.5", 3], "R2": [0, 0, "0.5", 1, 2], "R3": [0, 0, 1, 3]}
    demands = {name: draw.choice(choices) for name, choices in amounts.items()}
    duration = Fraction(draw.choice([0, 1, 2, 2, 4, 6]), 2)
    mode = Mode(duration, demands, elapsed=dated and draw.random() < 0.05)
    begun = [
        Progress(0, 1),
        Progress(1, remaining=1),
        Progress(0, remaining=2, retained_logic=True),
    ]
    settled = [{"pinned": draw.randint(3, 9)}, *({"progress": one} for one in begun if status)]
    due = [{}, {}, {"due": 4}, {"due": 3, "late_cost": "7.77"}]
    planned = {"planned_start": datetime(2027, 3, 4, 8)} if dated and draw.random() < 0.1 else {}
    more = (draw.choice(settled) if draw.random() < 0.25 else {}) | draw.choice(due) | planned
    phase, calendar = draw.choice([None, "P"]), draw.choice(calendars)
    return Activity(str(number), [mode], links, phase=phase, calendar=calendar, **more)
