"""Plans with phases, fractions, calendars, progress, pins and due dates, against trying all."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

import deap_vega as dv
from deap_vega.model import Objective
from deap_vega.model.values import round_money, to_decimal
from tests.real_plans import BeforeTheStart, Exhaustive, random_plan

GOALS = [
    Objective("makespan"),
    Objective("cost", Decimal("2.55")),
    Objective("cost", Decimal(0), Fraction(13, 2)),
]
SLOW = {2, 22, 31, 40, 73, 75}  # to try every schedule of, in Python
EFFORT = {
    "auto": {"time_limit": 20},
    "cp-sat": {"time_limit": 20},
    "tuned": {"schedules": 2000},
    "vega": {"schedules": 200},
}


def compare(seed, algorithms):
    project, goal = random_plan(seed), GOALS[seed % len(GOALS)]
    try:
        best = Exhaustive(project).best(goal)
    except BeforeTheStart:
        return False
    if best:
        best = best[0], (round_money if goal.kind == "cost" else to_decimal)(best[1])
    # Following one activity for a phase's start gives up some freedom, and the answer says so.
    as_given = not project.outline.guessed_starts
    terms = {"period_cost": goal.period_cost, "deadline": goal.deadline, "workers": 1}
    for algorithm in algorithms:
        result = dv.solve(project, goal.kind, algorithm=algorithm, **terms, **EFFORT[algorithm])
        assert as_given or any("start of a phase" in warning for warning in result.warnings)
        if algorithm in ("auto", "cp-sat"):
            assert result.status in ("optimal", "infeasible"), algorithm
        if result.schedule is None:
            assert best is None or result.status == "unknown" or not as_given, algorithm
            continue
        assert dv.check(project, result.schedule, goal.deadline) == []
        found = result.schedule.lateness(project), result.objective
        assert found >= best and result.lower_bound <= result.objective, algorithm
        assert result.lower_bound <= best[1] or not as_given, algorithm
        assert found == best or result.status == "feasible" or not as_given, algorithm
    return True


@pytest.mark.parametrize("block", range(4))
def test_no_invalid_schedule_false_proof_or_false_bound(block):
    seeds = (seed for seed in range(20 * block, 20 * block + 20) if seed not in SLOW)
    assert sum(compare(seed, EFFORT) for seed in seeds) >= 15


# Plans that have a schedule, are quick to search, and follow no guessed start of a phase.
@pytest.mark.parametrize("seed", [4, 11, 13, 16])
def test_each_point_of_a_complete_curve_is_the_least_cost_by_its_finish(seed):
    project = random_plan(seed)
    curve, search = dv.tradeoff(project, workers=1), Exhaustive(project)
    assert curve.complete and not project.outline.guessed_starts
    for point in curve:
        lateness, cost = search.best(Objective("cost", Decimal(0), point.makespan))
        assert (point.schedule.lateness(project), point.cost) == (lateness, round_money(cost))
        if point.makespan:
            sooner = search.best(Objective("cost", Decimal(0), point.makespan - Fraction(1, 2)))
            assert sooner is None or sooner > (lateness, cost)
    assert curve[-1].cost == round_money(search.best(Objective("cost", Decimal(0)))[1])


def test_a_lead_with_a_calendar_leaves_room_for_activities_that_cannot_overlap():
    modes, lead = [dv.Mode(5, {"R": 1})], dv.Link("A", lag=-3, calendar=dv.WorkCalendar())
    project = dv.Project(
        [dv.Activity("A", modes), dv.Activity("B", modes, [lead])],
        [dv.Resource("R", 1)],
        calendar=dv.Calendar(date(2027, 3, 1)),
    )
    result = dv.solve(project, algorithm="cp-sat", workers=1)
    assert (result.status, result.makespan) == ("optimal", 10)


@pytest.mark.parametrize(
    ("links", "phases", "words"),
    [
        (["A"], [dv.Phase("P")], "the earliest possible finish is 6"),
        ([], [dv.Phase("P", ["A"])], "no schedule can finish by then; the best found is 9"),
    ],
)
def test_a_link_into_pinned_work_does_not_put_off_the_earliest_finish(links, phases, words):
    activities = [
        dv.Activity("A", [dv.Mode(3, {"R": 1})]),
        dv.Activity("B", [dv.Mode(1, {"R": 1})]),
        dv.Activity("C", [dv.Mode(5)], ["B"]),
        dv.Activity("D", [dv.Mode(0)], links, pinned=3, phase="P"),
    ]
    project = dv.Project(activities, [dv.Resource("R", 1)], phases=phases)
    result = dv.solve(project, deadline=5, algorithm="cp-sat", workers=1)
    assert result.reason == f"deadline 5, {words}"
