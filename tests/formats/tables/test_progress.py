from datetime import date

import pytest

from deap_vega.analysis.critical_path import earliest_spans
from deap_vega.model import Progress
from tests.formats.samples import MONDAY, fault
from tests.formats.tables.plans import book, makespan, table, warned

REPORTED = (
    "id,duration,predecessors,actual start,actual finish,remaining duration|"
    "A,3,,2027-03-01,2027-03-04,|B,4,A,2027-03-05,,3|C,1,B"
)


def test_the_status_date_is_the_given_one_or_the_last_actual_date(tmp_path):
    project = table(tmp_path, REPORTED)
    assert [a.progress for a in project.activities] == [
        Progress(MONDAY, date(2027, 3, 4)),
        Progress(date(2027, 3, 5), remaining=3),
        None,
    ]
    assert (project.status_date, makespan(project), warned(project)) == (date(2027, 3, 5), 9, "")
    assert makespan(table(tmp_path, REPORTED, status_date="2027-03-09")) == 11
    sheets = {"activities": REPORTED, "project": "status date,2027-03-10"}
    assert makespan(book(tmp_path, sheets)) == 12
    assert makespan(book(tmp_path, sheets, status_date="2027-03-09")) == 11


@pytest.mark.parametrize("cells", [("100%", "25%", "0%"), (100, 25, 0), (1, 0.25, 0)])
def test_percentages_keep_the_exports_own_dates(tmp_path, cells):
    text = (
        "Task Name,Duration,Start,Finish,Predecessors,% Complete|A,2d,2027-03-01,2027-03-02,,{}|"
        "B,4d,2027-03-03,2027-03-08,1,{}|C,1d,2027-03-09,2027-03-09,2,{}"
    ).format(*cells)
    project = table(tmp_path, text)
    assert project.activities[0].finished and project.activities[1].progress.remaining == 3
    assert (makespan(project), warned(project)) == (7, "")
    assert makespan(table(tmp_path, text, status_date="2027-03-05")) == 9


def test_primaveras_marks_for_actual_dates(tmp_path):
    text = (
        "Activity ID,Original Duration,Remaining Duration,Start,Finish,Predecessors|"
        "A1,2,0,01-Mar-27 A,02-Mar-27 A|A2,4,2,03-Mar-27 A,09-Mar-27,A1|"
        "A3,1,1,10-Mar-27*,10-Mar-27,A2"
    )
    project = table(tmp_path, text)
    assert [bool(activity.progress) for activity in project.activities] == [True, True, False]
    assert (makespan(project), warned(project)) == (8, "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,duration,% complete|A,4,50%", "no actual start, and are planned in full: A"),
        ("id,duration,remaining duration|A,4,0", "no actual start, and are planned in full: A"),
        ("id,duration,actual start|A,4,2027-03-01", "taken to be going as planned: A"),
        ("id,duration,constraint type|A,4,Must Start On", "have no date"),
        ("id,duration,calendar|A,4,Night shift", "named but not described"),
    ],
)
def test_what_cannot_be_followed_is_said(tmp_path, text, message):
    assert message in warned(table(tmp_path, text))


@pytest.mark.parametrize(
    ("kind", "start", "due"),
    [
        ("As Soon As Possible", 0, None),
        ("Start No Earlier Than", 7, None),
        ("Finish On or After", 6, None),
        ("Start No Later Than", 0, 9),
        ("Ende nicht später als", 0, 8),
        ("Must Start On", 7, None),
        ("Mandatory Finish", 6, None),
        ("Start On", 7, 9),
    ],
)
def test_constraints(tmp_path, kind, start, due):
    text = f"id,duration,Constraint Type,Constraint Date|A,2,{kind},10 March 2027 8:00 AM"
    project = table(
        tmp_path,
        text.replace("8:00 AM", "5:00 PM") if "ini" in kind or "Ende" in kind else text,
        start_date=MONDAY,
    )
    assert earliest_spans(project)["A"].start == start
    assert [target.time for target in project.targets] == [due] * (due is not None)
    assert project.activities[0].fixed == kind.startswith(("Must", "Mand"))


def test_a_latest_finish_is_hard_unless_lateness_has_a_price(tmp_path):
    one, two = table(tmp_path, "id,duration,latest finish,late cost|A,1,4,10|B,1,4,").activities
    assert (one.due, one.late_cost, one.latest_finish) == (4, 10, None)
    assert (two.due, two.latest_finish) == (None, 4)


def test_an_exports_deadlines_are_soft_and_its_manual_tasks_stay(tmp_path):
    text = (
        "ID,Task Mode,Duration,Start,Finish,Deadline|"
        "1,Auto Scheduled,2,2027-03-01,2027-03-02,2027-03-01|"
        "2,Manually Scheduled,1,2027-03-08,2027-03-08,NA"
    )
    one, two = table(tmp_path, text).activities
    assert (one.due, one.latest_finish, one.pinned) == (MONDAY, None, None)
    assert two.pinned == date(2027, 3, 8)


def test_a_textbooks_computed_times_are_no_limits(tmp_path):
    text = (
        "id,duration,Earliest Start,Earliest Finish,Latest Start,Latest Finish,Slack|A,2,3,5,4,6,1"
    )
    project = table(tmp_path, text)
    assert (project.activities[0].earliest_start, project.activities[0].latest_finish) == (0, None)
    assert warned(project) == ""


def test_an_actual_finish_before_its_start(tmp_path):
    text = "id,duration,actual start,actual finish|A,1,2027-03-09,2027-03-02"
    assert "row 2, column D (actual finish): this is before" in fault(table, tmp_path, text)


def test_a_status_date_that_was_not_given_is_named_if_it_moves_work(tmp_path):
    text = "id,duration,start,actual start,remaining|A,1,2027-03-01|B,4,2027-03-08,2027-03-08,2"
    assert "last actual date (2027-03-08) is taken, so these move from before it: A" in warned(
        table(tmp_path, text)
    )
