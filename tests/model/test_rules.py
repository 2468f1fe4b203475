"""The rules for calendars, phases, progress and due dates, on cases worked out by hand."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from deap_vega import (
    Activity,
    Calendar,
    Link,
    Mode,
    Phase,
    Placement,
    Progress,
    Project,
    Resource,
    Schedule,
    WorkCalendar,
    check,
)
from deap_vega.analysis.warnings import left_uncured, remarks
from deap_vega.model.work_calendar import to_instant
from tests.formats.samples import MONDAY, fault

ONE = [Mode(1)]


def placed(**times):
    return Schedule(Placement(id, "1", *own) for id, own in times.items())


@pytest.mark.parametrize("given", [1 / 3, "1/3", Decimal("0.333333333333"), Fraction(1, 3)])
def test_a_third_is_a_third(given):
    assert Mode(given).duration == Fraction(1, 3)


def test_a_whole_number_is_an_int():
    assert type(Mode(2.0).duration) is int


def test_a_mode_is_rounded_to_the_cent_once():
    mode = Mode("1/2", {"a": 1, "b": 1})
    project = Project([Activity("A", [mode])], [Resource(n, unit_cost="0.007") for n in "ab"])
    assert project.mode_cost(mode) == Decimal("0.01")
    assert project.mode_cost(replace(mode, work={"a": 100, "b": 0})) == Decimal("0.70")


@given(st.integers(1, 400))
def test_working_time_equals_counting_hour_by_hour(hours):
    special = {date(2027, 3, 6): "9-11", date(2027, 3, 9): ""}
    calendar = WorkCalendar(hours={0: "0-6, 22-24", 1: "0-4", 3: "8-17"}, exceptions=special)
    weekly = {0: {*range(6), 22, 23}, 1: range(4), 3: range(8, 17)}
    dated = {date(2027, 3, 6): (9, 10), date(2027, 3, 9): ()}
    every = (datetime(2027, 3, 1) + timedelta(hours=n) for n in range(4000))
    working = [t for t in every if t.hour in dated.get(t.date(), weekly.get(t.weekday(), ()))]
    work = calendar.worked(to_instant(MONDAY)) + 3600 * hours
    assert calendar.start_instant(work) == to_instant(working[hours])
    assert calendar.finish_instant(work) == to_instant(working[hours - 1]) + 3600
    assert calendar.worked(to_instant(working[hours])) == work


def test_an_activity_pauses_for_days_off_and_keeps_its_resources():
    long, short = (
        Activity("A", [Mode(7, {"Mason": 1, "Van": 1})]),
        Activity("B", [Mode(1, {"Van": 1})]),
    )
    project = Project([long, short], [Resource("Mason", 1, days_off=[5, 6]), Resource("Van", 1)])
    assert check(project, placed(A=(0, 9), B=(9, 10))) == []
    assert check(project, placed(A=(0, 9), B=(5, 6))) == ["Van: 2 in use in period 5, there are 1"]
    assert "but mode 1 lasts 7" in check(project, placed(A=(0, 7), B=(9, 10)))[0]
    assert "while its calendar is off" in check(project, placed(A=(5, 14), B=(0, 1)))[0]


def test_a_link_from_a_phase_waits_for_all_and_one_into_it_binds_all():
    inside = [Activity("B", ONE, phase="P"), Activity("C", [Mode(2)], phase="Q")]
    phases = [Phase("P", ["A"]), Phase("Q", parent="P")]
    project = Project([Activity("A", ONE), *inside, Activity("D", ONE, ["P"])], phases=phases)
    assert check(project, placed(A=(0, 1), B=(1, 2), C=(1, 3), D=(3, 4))) == []
    assert (
        "but P finishes at 3" in check(project, placed(A=(0, 1), B=(1, 2), C=(1, 3), D=(2, 3)))[0]
    )
    assert "C starts at 0" in check(project, placed(A=(0, 1), B=(1, 2), C=(0, 2), D=(3, 4)))[0]


def test_a_link_from_the_start_of_a_phase_warns_only_if_several_could_come_first():
    def project(*links):
        inside = [Activity("A", ONE, phase="P"), Activity("B", ONE, links, phase="P")]
        return Project([*inside, Activity("C", ONE, [Link("P", "SS")])], phases=[Phase("P")])

    assert remarks(project("A")).warnings == ()
    assert "A for P" in remarks(project()).warnings[0]


@pytest.mark.parametrize(
    ("schedule", "words"),
    [
        (placed(A=(0, 3), B=(2, 7), C=(7, 8), D=(4, 5)), "A finishes at 3, but really ended at 2"),
        (placed(A=(0, 2), B=(2, 8), C=(8, 9), D=(4, 5)), "B goes on at 5, and not at 4"),
        (placed(A=(0, 2), B=(2, 7), C=(2, 3), D=(4, 5)), "before the status date 4"),
        (placed(A=(0, 2), B=(2, 7), C=(7, 8), D=(9, 10)), "D starts at 9, but is pinned to 4"),
        (placed(A=(0, 2), B=(2, 7), C=(6, 7), D=(4, 5)), "R: 2 in use in period 6"),
        (placed(A=(0, 2), B=(2, 7), C=(7, 8), D=(4, 5)), None),
    ],
)
def test_progress_and_pins_hold_and_their_clashes_are_only_reported(schedule, words):
    one = [Mode(1, {"R": 1})]
    activities = [
        Activity("A", one, progress=Progress(0, 2)),
        Activity("B", one, progress=Progress(2, remaining=3)),
        Activity("C", one, due=6, late_cost=10),
        Activity("D", one, pinned=4),
    ]
    project = Project(activities, [Resource("R", 1)], status_date=4)
    if words:
        assert words in "\n".join(check(project, schedule))
    else:
        assert check(project, schedule) == [] and schedule.cost(project) == 20
        clash, late = left_uncured(project, schedule)
        assert "still overload R" in clash and late.startswith("C finishes")


@pytest.mark.parametrize(("days", "broken"), [(5, False), (6, True)])
def test_a_lead_that_ends_in_a_pause_is_judged_as_for_a_movable_activity(days, broken):
    """A day before Monday evening is Monday morning, which is too late for a Saturday."""

    def project(**pin):
        after = Activity("B", ONE, [Link("A", lag=-1)], calendar=WorkCalendar(range(7)), **pin)
        return Project([Activity("A", [Mode(days)]), after], calendar=Calendar(MONDAY))

    saturday = datetime(2027, 3, 6, 8)
    schedule = placed(A=(0, days), B=(5, 5, saturday, saturday.replace(hour=17)))
    assert bool(check(project(), schedule)) == broken
    assert ("A to B" in "".join(left_uncured(project(pinned=saturday), schedule))) == broken


def test_a_deadline_that_is_a_date_tells_friday_from_sunday():
    work = Activity("A", [Mode(7)], calendar=WorkCalendar(range(7)))
    project = Project([work], calendar=Calendar(MONDAY))
    schedule = placed(A=(0, 5, datetime(2027, 3, 1, 8), datetime(2027, 3, 7, 17)))
    assert check(project, schedule, 5) == check(project, schedule, date(2027, 3, 7)) == []
    assert "after the deadline" in check(project, schedule, date(2027, 3, 5))[0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            lambda: Project([Activity("A", ONE, phase="P")], phases=[Phase("P", ["A"])]),
            "cycle: A -> the start of phase P -> A",
        ),
        (lambda: Project([Activity("A", ONE)], phases=[Phase("P", parent="P")]), "within itself"),
        (lambda: Project([Activity("A", ONE, ["P"])], phases=[Phase("P")]), "no activities"),
        (lambda: Project([Activity("A", ONE, due=MONDAY)]), "A: dates, calendars and elapsed"),
        (lambda: Project([Activity("A", ONE, progress=Progress(3, 2))]), "finish is before"),
        (lambda: Activity("A", ONE, late_cost=1), "needs a due date"),
        (lambda: WorkCalendar(hours="22:00-6:00"), "split a night shift"),
        (
            lambda: Project(
                [Activity("A", [Mode(1, {"R": 1})], calendar=WorkCalendar([5]))],
                [Resource("R", calendar=WorkCalendar([6]))],
                calendar=Calendar(MONDAY),
            ),
            "activity A: its calendar and those of its resources (R) have no working time",
        ),
    ],
)
def test_faults(make, message):
    assert message in fault(make)
