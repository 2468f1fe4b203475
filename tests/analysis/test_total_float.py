from dataclasses import replace
from fractions import Fraction
from itertools import count, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deap_vega.analysis.critical_path import earliest_span, span_at, to_schedule
from deap_vega.analysis.resource_order import resource_order
from deap_vega.analysis.total_float import total_floats
from deap_vega.model import (
    Activity,
    Calendar,
    Link,
    Mode,
    Placement,
    Progress,
    Project,
    Resource,
    Schedule,
    WorkCalendar,
    check,
)
from deap_vega.model.overloads import overloads
from deap_vega.report.plan import Plan
from tests.report.plans import MONDAY, day, levelled, random_plan, work
from tests.report.samples import random_project, solved


def floats_of(plan):
    return total_floats(plan.project, plan.modes, plan.spans)


def floats(*activities, **settings):
    return floats_of(Plan(levelled(Project(activities, [Resource("crew", 1)], **settings))))


def slipped(plan, id, periods):
    """One activity later by that much, and others pushed on until links and order hold again."""
    project, clock, spans = plan.project, plan.project.clock, dict(plan.spans)
    after = resource_order(project, plan.modes, plan.spans).after
    activity, mode = project.activity(id), plan.modes[id]
    calendar, start = clock.calendar_of(activity, mode), spans[id].resume
    if activity.remaining(mode):
        start = clock.after(calendar, start, clock.length(periods, mode.elapsed))
    else:
        start = clock.after(clock.project_calendar, start, periods)
    spans[id] = span_at(project, activity, mode, clock.next_start(calendar, start))
    while True:
        earlier = dict(spans)
        for other in project.activities:
            links = [*project.links[other.id], *map(Link, after[other.id])]
            needed = earliest_span(project, other, plan.modes[other.id], links, spans)
            spans[other.id] = max(spans[other.id], needed, key=lambda span: span.resume)
        if spans == earlier:
            return to_schedule(project, plan.modes, spans)


def test_float_is_shared_along_a_chain():
    found = floats(work("A", 6), work("B", 1), work("C", 2, ["B"]))
    assert found == {"A": 0, "B": 3, "C": 3}


def test_the_next_job_of_the_same_crew_takes_float_that_the_links_would_give():
    found = floats(work("A", 2, crew=1), work("B", 3, crew=1), work("C", 6))
    assert found == {"A": 1, "B": 1, "C": 0}


def test_a_latest_finish_and_a_pinned_successor_limit_it_but_a_due_date_does_not():
    limited = work("B", 1, latest_finish=3), work("C", 1), work("D", 1, ["C"], pinned=5)
    found = floats(work("A", 9), *limited, work("E", 1, due=2))
    assert found == {"A": 0, "B": 2, "C": 4, "D": 0, "E": 8}


def test_finished_work_has_no_float_and_work_under_way_has_that_of_its_rest():
    done, going = Progress(0, 1), Progress(1, remaining=2)
    activities = work("A", 1, progress=done), work("B", 3, progress=going), work("C", 5)
    assert floats(*activities, status_date=2) == {"B": 3, "C": 0}


def test_it_counts_in_the_unit_of_the_duration():
    curing = Activity("C", [Mode(2, elapsed=True)])
    activities = work("A", 10), work("B", 1, calendar=WorkCalendar([0, 1])), curing
    found = floats(*activities, calendar=Calendar(MONDAY))
    assert found == {"A": 0, "B": 3, "C": 9 + Fraction(9, 24)}  # to Friday week, 17:00


@given(st.integers(0, 10_000))
@settings(max_examples=25)
def test_on_single_crews_it_is_the_latest_start_of_all_schedules_in_the_same_order(seed):
    base = random_project(seed, 4)
    crews = [Resource("R1", 4), Resource("R2", 4)]

    def whole_crews(activity):
        mode = activity.modes[0]
        demands = {crew.name: 4 for crew in crews if crew.name in mode.demands}
        return replace(activity, modes=[Mode(min(mode.duration, 3), demands)], earliest_start=0)

    plan = Plan(solved(Project(map(whole_crews, base.activities), crews)))
    own, slips = list(plan.schedule), dict.fromkeys(plan.spans, 0)

    def order(schedule):
        working = sorted((p.start, p.id) for p in schedule if p.start < p.finish)
        return [[id for _, id in working if r.name in plan.modes[id].demands] for r in crews]

    for shifts in product(*(range(plan.makespan - p.finish + 1) for p in own)):
        pairs = list(zip(own, shifts, strict=True))
        moved = Schedule(Placement(p.id, p.mode, p.start + by, p.finish + by) for p, by in pairs)
        if order(moved) == order(own) and not check(plan.project, moved):
            slips = {p.id: max(slips[p.id], by) for p, by in pairs}
    assert floats_of(plan) == slips


@given(st.integers(0, 10_000), st.integers(1, 10))
def test_it_is_the_most_that_slipping_period_by_period_allows(seed, size):
    project = random_project(seed, size)
    project = replace(project, resources=[replace(r, availability=()) for r in project.resources])
    plan = Plan(solved(project))
    for id, periods in floats_of(plan).items():
        assert periods == next(
            n for n in count() if slipped(plan, id, n + 1).makespan > plan.finish
        )


@pytest.mark.parametrize("seed", range(80))
def test_a_schedule_slipped_by_its_float_holds_and_finishes_as_before(seed):
    plan = Plan(levelled(random_plan(seed, 8)))
    project = plan.project

    def clashing(schedule):
        found = overloads(project, schedule, schedule.spans(project))
        return {id for overload in found if len(overload.ids) > 1 for id in overload.ids}

    for id, periods in floats_of(plan).items():
        for part in {periods, Fraction(periods, 2)} if id not in project.fixed else ():
            schedule = slipped(plan, id, part)
            assert check(project, schedule) == [] and clashing(schedule) == clashing(plan.schedule)
            assert max(span.finish for span in schedule.spans(project).values()) == plan.finish


def test_a_lead_does_not_end_in_a_weekend_that_its_successor_works():
    on_saturday = work(
        "B", 1, [Link("A", "FS", -2)], calendar=WorkCalendar(range(6)), latest_finish=day(5)
    )
    project = Project(
        [work("A", 3), on_saturday, work("C", 15)], [Resource("crew")], calendar=Calendar(MONDAY)
    )
    plan = Plan(levelled(project))
    slip = floats_of(plan)["A"]
    assert slip == 3 and check(project, slipped(plan, "A", slip)) == []
    assert check(project, slipped(plan, "A", slip + 1))
