from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from functools import partial

from deap_vega.model import Calendar, Progress, Project, Resource
from deap_vega.report.plan import Plan
from deap_vega.report.sheets.changes import comparison_table, late_table, moves_table, moves_words
from tests.report import plans
from tests.report.plans import MONDAY, day, levelled, workshop
from tests.report.samples import kitchen, solved

work = partial(plans.work, crew=1)


def plan(*activities, crew=None, hours=None, **settings):
    crews, calendar = [crew or Resource("crew", 1)], Calendar(MONDAY, hours=hours)
    return Plan(levelled(Project(activities, crews, calendar=calendar, **settings)))


def test_without_dates_of_its_own_a_plan_is_compared_with_its_critical_path():
    found = plan(work("A", 2), work("B", 3), work("C", 1, ["B"], crew=0))
    assert found.shifts == {"B": 2, "C": 2}
    assert (found.before.finish, found.before.overloaded, found.after.overloaded) == (
        4,
        {"crew": 2},
        {},
    )


def test_the_planners_own_dates_come_before_the_critical_path():
    found = plan(work("A", 2), work("B", 3, planned_start=day(7), planned_finish=day(9)))
    assert found.shifts == {"B": -3} and found.before.overloaded == {}
    assert comparison_table(found, found.before).rows[0][1:] == (
        *("Wed 10 Mar 2027", "Fri 5 Mar 2027", "3 working days earlier"),
    )


def test_a_planned_day_does_not_make_an_afternoon_start_or_a_milestone_a_move():
    monday = {"planned_start": day(0), "planned_finish": day(0)}
    halves = work("A", "0.5", **monday), work("B", "0.5", ["A"], **monday)
    found = plan(*halves, work("M", 0, ["B"], **monday), work("N", 0, **monday))
    assert found.shifts == {} and found.before.overloaded == {}


def test_an_evening_and_the_next_morning_are_the_same_and_so_is_a_rounded_minute():
    evening, rounded = datetime(2027, 3, 1, 16), datetime(2027, 3, 2, 15, 59, 30)
    second = work("B", 1, ["A"], planned_start=evening, planned_finish=rounded)
    assert plan(work("A", 1), second, hours="8-16").shifts == {}


def test_work_under_way_moves_by_its_finish_and_finished_work_never():
    done = work("A", 1, progress=Progress(day(0), day(0)), planned_start=day(3))
    going = work("B", 2, progress=Progress(day(1), remaining=3), planned_finish=day(2))
    assert plan(done, going, status_date=day(2)).shifts == {"B": 3}


def test_choosing_modes_is_not_levelling_unless_the_planner_had_dates():
    project = kitchen()
    assert Plan(solved(project)).before is None
    dated = [replace(project.activities[0], planned_start=day(0)), *project.activities[1:]]
    assert Plan(solved(replace(project, activities=dated))).before is not None


def test_what_no_move_can_cure_is_told_apart():
    pinned = work("A", 2, pinned=0), work("B", 1, pinned=1)
    found = plan(*pinned, work("C", 4, crew=2), crew=Resource("crew", 1, strict=False))
    assert comparison_table(found, found.before).rows[1:] == [
        (
            *("Overloads", "1 resource, for 2 days", "1 resource, for 1 day"),
            "by work that is pinned or under way",
        ),
        ("Above capacity alone", "", "1 activity", "which no move can cure"),
    ]


def test_the_moves_that_resources_cause_come_first_with_what_they_wait_for():
    found = Plan(levelled(workshop()))
    rows = moves_table(found, found.before).rows
    assert "".join(row[0] for row in rows) == "JEKDFLGH"
    assert rows[0] == ["J", "Benches", day(8), day(18), 8, "Fitter from I (Lathe arrives)"]
    assert [row[-1] for row in rows[-2:]] == ["D (Wiring) SS+1", "G (Paint walls)"]
    assert "8 of 12 activities moved: 4 for a resource" in moves_words(found)
    assert late_table(found).rows[0][2:] == [
        day(9),
        day(14),
        Fraction(5, 2),
        "Fitter from D (Wiring)",
    ]
