"""Calendars, links, constraints and progress of XER files, with dates worked out by hand."""

from datetime import date
from fractions import Fraction

import pytest

from deap_vega.analysis.warnings import compare_dates
from tests.formats.planning.xer_files import (
    EVERY_DAY,
    OFFICE,
    calendar,
    calendar_data,
    dated,
    jan,
    job,
    link,
    rate,
    read,
    resource,
    task,
    times,
    warned,
    xer,
)

SECOND_WEEK = {"last_recalc_date": jan(14)}


@pytest.mark.parametrize(
    ("shift", "finish"),
    [
        ("s|08:00|f|16:00", jan(8, 10)),
        ("f|16:00|s|8:00", jan(8, 10)),
        ("s|8:00 AM|f|12:00 PM", jan(9, 10)),
        ("s|00:00|f|00:00", jan(7, 18)),
    ],
)
def test_shifts(shift, finish):
    data = xer([task("A", 10)], CALENDAR=[calendar(OFFICE, calendar_data(shift=shift))])
    assert times(data)["A"] == (jan(7), finish)


def test_a_calendar_inherits_holidays_and_may_work_one():
    base = calendar("9", calendar_data(special={date(2030, 1, 8): 0, date(2030, 1, 9): 0}))
    own = calendar(OFFICE, calendar_data(special={date(2030, 1, 9): 1}), base_clndr_id=9)
    assert times(xer([task("A", 16)], CALENDAR=[base, own]))["A"] == (jan(7), jan(9, 16))


def test_a_period_is_the_day_that_the_planner_sees():
    data = xer([task("A", 20), task("B", "0,3333333")], CALENDAR=[calendar(OFFICE, day_hr_cnt=10)])
    assert [a.modes[0].duration for a in read(data).activities] == [2, Fraction(1, 30)]


@pytest.mark.parametrize(
    ("kind", "lag", "start"),
    [("FS", 8, jan(11)), ("FS", -8, jan(9)), ("SS", 4, jan(7, 12)), ("FF", 0, jan(9))],
)
def test_links(kind, lag, start):
    assert times(xer([task("A", 24), task("B")], [link("A", "B", kind, lag)]))["B"][0] == start


@pytest.mark.parametrize(
    ("rule", "start"),
    [
        ("", jan(16)),
        ("rcal_Predecessor", jan(16)),
        ("rcal_ProjDefault", jan(16)),
        ("rcal_Successor", jan(14)),
        ("rcal_24Hour", jan(12)),
    ],
)
def test_the_calendar_of_a_lag(rule, start):
    tasks, links = [task("A", 40), task("B", clndr_id=EVERY_DAY)], [link("A", "B", lag=16)]
    data = xer(tasks, links, options={"sched_calendar_on_relationship_lag": rule})
    assert times(data)["B"][0] == start


@pytest.mark.parametrize(("kind", "finish"), [("TT_Task", jan(14, 16)), ("TT_Rsrc", jan(12, 16))])
def test_only_a_resource_dependent_task_follows_its_resource(kind, finish):
    crew = {"RSRC": [resource("Crew", clndr_id=EVERY_DAY)], "RSRCRATE": [rate("Crew")]}
    data = xer([task("A", 48, task_type=kind)], TASKRSRC=[job("A", "Crew", 48)], **crew)
    assert times(data)["A"][1] == finish


@pytest.mark.parametrize(
    ("kind", "start", "due"),
    [
        ("CS_MSOA", jan(10), None),
        ("CS_MSOB", jan(8), jan(11, 16)),
        ("CS_MSO", jan(10), jan(11, 16)),
        ("CS_MEOA", jan(8), None),
        ("CS_MEOB", jan(8), jan(10)),
        ("CS_MEO", jan(8), jan(10)),
        ("CS_MANDSTART", jan(10), None),
    ],
)
@pytest.mark.parametrize("slot", ["", "2"])
def test_constraints(kind, start, due, slot):
    held = task("B", 16, **{f"cstr_type{slot}": kind, f"cstr_date{slot}": jan(10)})
    data = xer([task("A"), held], [link("A", "B")])
    assert (times(data)["B"][0], read(data).activity("B").due) == (start, due)


def test_a_mandatory_finish_beats_a_link():
    held = task("B", cstr_type="CS_MANDFIN", cstr_date=jan(8, 16))
    assert times(xer([task("A", 40), held], [link("A", "B")]))["B"] == (jan(8), jan(8, 16))


def test_as_late_as_possible_slides_up_to_its_successor():
    tasks = [task("A", 24), task("B", cstr_type="CS_ALAP"), task("C")]
    assert times(xer(tasks, [link("A", "C"), link("B", "C")]))["B"][0] == jan(9)


def test_the_last_activities_are_due_when_the_project_must_finish():
    data = xer([task("A"), task("B")], [link("A", "B")], project={"plan_end_date": jan(9)})
    assert [activity.due for activity in read(data).activities] == [None, jan(9)]


@pytest.mark.parametrize(("kind", "start"), [("TT_Mile", jan(14)), ("TT_FinMile", jan(12))])
def test_a_start_milestone_waits_for_its_own_calendar(kind, start):
    tasks = [task("A", 40), task("M", 0, task_type=kind), task("B", clndr_id=EVERY_DAY)]
    assert times(xer(tasks, [link("A", "M"), link("M", "B")]))["B"][0] == start
    saturday = {"last_recalc_date": jan(12)}
    assert times(xer(tasks[1:], [link("M", "B")], project=saturday))["B"][0] == start


def test_finished_work_stays_and_the_rest_follows_the_data_date():
    done = task("A", act_start_date=jan(3), act_end_date=jan(4, 16))
    tasks = [done, task("B", 16, act_start_date=jan(8)), task("C")]
    data = xer(tasks, [link("A", "B")], project=SECOND_WEEK)
    assert times(data) == {
        "A": (jan(3), jan(4, 16)),
        "B": (jan(8), jan(15, 16)),
        "C": (jan(14), jan(14, 16)),
    }
    assert times(data, status_date=date(2030, 1, 15))["C"][0] == jan(16)


@pytest.mark.parametrize(("override", "finish"), [("N", jan(17, 16)), ("Y", jan(14, 16))])
@pytest.mark.parametrize("began", ["", jan(7)])
def test_work_out_of_sequence(override, finish, began):
    tasks = [task("A", 24, act_start_date=began), task("B", act_start_date=jan(8))]
    options = {"sched_progress_override": override}
    data = xer(tasks, [link("A", "B")], project=SECOND_WEEK, options=options)
    assert times(data)["B"] == (jan(8), finish)
    assert read(data).activity("B").progress.retained_logic == (override == "N" and not began)


@pytest.mark.parametrize(("retained", "start"), [("Y", jan(17)), ("N", jan(14))])
def test_work_that_finished_out_of_sequence_passes_its_links_on(retained, start):
    tasks = [task("A", 24), task("B", act_start_date=jan(7), act_end_date=jan(7, 16)), task("C")]
    links, options = [link("A", "B"), link("B", "C")], {"sched_retained_logic": retained}
    assert times(xer(tasks, links, project=SECOND_WEEK, options=options))["C"][0] == start


@pytest.mark.parametrize(("early", "start"), [("Y", jan(17)), ("N", jan(15))])
@pytest.mark.parametrize("suspended", [True, False])
def test_a_start_lag_counts_from_the_remaining_work(early, start, suspended):
    """A has done 2 days of the lag's 3, and goes on two days after the data date."""
    pause = {"suspend_date": jan(14), "resume_date": jan(16)} if suspended else {}
    tasks = [task("P", 16), task("A", 40, act_start_date=jan(10), **pause), task("B")]
    links = [link("A", "B", "SS", 24), *([] if suspended else [link("P", "A")])]
    options = {"sched_lag_early_start_flag": early}
    found = times(xer(tasks, links, project=SECOND_WEEK, options=options))
    assert (found["A"][1], found["B"][0]) == (jan(22, 16), start)


def test_a_finish_after_the_data_date_holds_nothing_back():
    tasks = [task("A", act_start_date=jan(7), act_end_date=jan(16, 16)), task("B")]
    data = xer(tasks, [link("A", "B")], project=SECOND_WEEK)
    assert times(data)["B"][0] == jan(14)
    assert warned(read(data), "finished after the data date", "A")


def test_predecessors_in_other_projects():
    projects = [{"proj_id": n, "clndr_id": OFFICE, "plan_start_date": jan(7)} for n in (1, 2)]
    other = task("X", proj_id=2, **dated(jan(9), jan(9, 16)))
    tasks = [task("A"), task("B", external_early_start_date=jan(11)), other]
    data = xer(tasks, [link("X", "A"), link("Gone", "B")], PROJECT=projects)
    assert [start for start, _ in times(data).values()] == [jan(10), jan(11)]
    assert warned(read(data), "follow other projects", "A")
    assert warned(read(data), "not in the file", "B")
    assert warned(read(data, project="2"), "not moved with them", "X")


def test_the_early_dates_are_the_checksum():
    tasks = [task("A", **dated(jan(7), jan(7, 16))), task("B", **dated(jan(9), jan(9, 16)))]
    compared, differing = compare_dates(read(xer(tasks, [link("A", "B")])))
    assert (compared, [words[0] for words in differing]) == (2, ["B"])
    assert compare_dates(read(xer(tasks, [link("A", "B", lag=8)]))) == (2, [])


def test_real_plans_get_their_own_dates(shared):
    for path in (shared / "real" / "plans").glob("*.xer"):
        compared, differing = compare_dates(read(path.read_bytes()))
        assert compared and not differing, path.name
