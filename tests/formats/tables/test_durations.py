from fractions import Fraction

import pytest

from deap_vega.model import Estimate
from tests.formats.samples import MONDAY, fault
from tests.formats.tables.plans import book, durations, options, table, warned


@pytest.mark.parametrize(
    ("cell", "periods"),
    [
        *(("2 wks", 10), ("4 hrs", 0.5), ("3 days?", 3), ("3d 4h", 3.5), ("1 mon", 20)),
        *(("90 mins", 0.1875), ("1,5 Tage", 1.5), ("2 sem.", 10), ("3 个工作日", 3)),
        *(("1.125 days", 1.125), ("1/3", Fraction(1, 3)), ("1 1/2", 1.5), ("PT12H0M0S", 1.5)),
        *(("1w 2d", 7), ("~0", 0), ("2 días", 2), ("5 working days", 5)),
    ],
)
def test_units(tmp_path, cell, periods):
    assert durations(table(tmp_path, f'id;duration|A;"{cell}"')) == [periods]


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        ("id,duration,unit|A,3,weeks|B,4,hours|C,2,", {}, [15, 0.5, 2]),
        ("id,duration,unit|A,3,m|B,4,t", {}, [3, 4]),
        ("id,Duration (hours)|A,4|B,2 days", {}, [4, 16]),
        ("id,duration_weeks|A,4|B,1 day", {}, [4, Fraction(1, 5)]),
        ("id,Hours|A,4", {"start_date": MONDAY}, [0.5]),
        ("id,duration|A,2 weeks", {"start_date": MONDAY, "working_days": "Mon-Sat"}, [12]),
        ("Task,Start,End|A,2027-03-04,2027-03-09|B,2027-03-10,2027-03-10", {}, [4, 1]),
        ("Task,Start Date,Due Date|A,2027-03-04,2027-03-09", {}, [4]),
        (
            "Task,Start,End|A,2027-03-04 8:00,2027-03-05 12:00|B,2027-03-05 17:00,2027-03-05 17:00",
            {},
            [1.5, 0],
        ),
        ("id,duration,milestone|A,,yes|B,2,no", {}, [0, 2]),
    ],
)
def test_where_a_duration_comes_from(tmp_path, text, settings, expected):
    assert durations(table(tmp_path, text, **settings)) == expected


def test_dates_on_a_weekend_are_not_lost(tmp_path):
    project = table(tmp_path, "Task,Start,End|A,2027-03-06,2027-03-07")
    assert durations(project) == [2]
    assert "The dates suggest work on" in warned(project)


def test_elapsed_time_needs_dates(tmp_path):
    text = "id,duration|A,1 ewk"
    mode = table(tmp_path, text, start_date=MONDAY).activities[0].modes[0]
    assert (mode.duration, mode.elapsed) == (7, True)
    assert "counted as working time: 1 ewk" in warned(table(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "planned"),
    [
        ("id,optimistic,most likely,pessimistic|A,2,3,10", 3),
        ("Activity,a,m,b|A,2,3,10", 3),
        ("Activity,to,tm,tp|A,2,3,10", 3),
        ("Activity,Optimistic Time (a),Most Likely Time (m),Pessimistic Time (b)|A,2,3,10", 3),
        ("Task,Min,Likely,Max|A,16h,3d,2w", 3),
        ("Task,Duration (best case),Duration,Duration (worst case)|A,2,3,10", 3),
        ("Activity,Time estimates (days),,|,Optimistic,Most probable,Pessimistic|A,2,3,10", 3),
        ("id,duration,optimistic,most likely,pessimistic|A,4,2,3,10", 4),
        *(
            (f'id,duration|A,"{cell}"', 3)
            for cell in ("2-3-10", "2/3/10 days", "(2, 3, 10)", "2,3,10")
        ),
        ("id,duration,three point estimate|A,4,2;3;10", 4),
    ],
)
def test_three_points(tmp_path, text, planned):
    project = table(tmp_path, text)
    mode = project.activities[0].modes[0]
    assert (mode.duration, mode.estimate, warned(project)) == (planned, Estimate(2, 3, 10), "")


def test_estimates_on_a_sheet(tmp_path):
    sheets = {
        "Plan": "id,duration|A,3|B,1",
        "Risk": "id,optimistic,most likely,pessimistic|A,2,3,9",
    }
    modes = [activity.modes[0] for activity in book(tmp_path, sheets).activities]
    assert [mode.estimate for mode in modes] == [Estimate(2, 3, 9), None]


@pytest.mark.parametrize(
    "text",
    [
        "Activity,Normal Time,Crash Time,Normal Cost,Crash Cost|A,4,2,400,600|B,3,3,50,50",
        "Activity,Normal,,Crash,|,Time,Cost,Time,Cost|A,4,400,2,600|B,3,50,-,-",
        "Activity,Time (weeks),,Cost ($),|,Normal,Crash,Normal,Crash|A,4,2,400,600|B,3,3,50,50",
        "Activity,Duration,Cost,Max Reduction,Cost per Day|A,4,400,2,100|B,3,50,0,",
        "Activity,Normal Duration (weeks),Min Duration,Normal Cost,Crash Cost/Week|A,4,2,400,100|"
        "B,3,3,50,-",
        "Activity,NT,CT,Normal cost ($000),Crash cost ($000)|A,4,2,0.4,0.6|B,3,0,0.05,0",
        "Activity,Normal days,Crash days,Normal cost,Extra cost|A,4,2,400,200|B,3,,50,",
        "Activity,normal_time,crash_time,normal_cost,crash_cost,Crash cost ($/week)|"
        "A,4,2,400,600,100|B,3,3,50,50,-",
        "Job,Time,Cost,Max. crashing,Cost per week|A,4,Rs. 400,2,Rs. 100|B,3,Rs. 50",
        "工作,正常时间,最短时间,正常费用,赶工费用|A,4,2,400,600|B,3,3,50,50",
    ],
)
def test_crashing(tmp_path, text):
    project = table(tmp_path, text)
    assert options(project, "A") == [(4, 400), (3, 500), (2, 600)]
    assert (options(project, "B"), warned(project)) == ([(3, 50)], "")


def test_crashing_keeps_the_ends_exact(tmp_path):
    project = table(
        tmp_path, "id,duration,crash time,cost,crash cost|A,4,1,0,100|B,3,1.5,0,30|C,500,100,0,400"
    )
    assert [float(cost) for _, cost in options(project, "A")] == [0, 33.33, 66.67, 100]
    assert options(project, "B") == [(3, 0), (2, 20), (1.5, 30)]
    assert options(project, "C")[-1] == (100, 400)
    assert "crashed in 99 steps, rather than period by period: C" in warned(project)


@pytest.mark.parametrize(
    "text",
    [
        "Activity,Duration 1,Cost 1,Duration 2,Cost 2|A,4,400,2,600|B,3,50,,",
        "Activity,D1,C1,D2,C2|A,4,400,2,600|B,3,50,0,0",
        "Activity,Mode 1 Time,Mode 2 Time,Mode 1 Cost,Mode 2 Cost|A,4,2,400,600|B,3,-,50,-",
        "Activity,Option 1,,Option 2,|,Duration (days),Cost ($),Duration (days),Cost ($)|"
        "A,4,400,2,600|B,3,50",
        "Activity,Duration,Cost,Duration 2,Cost 2|A,4,400,2,600|B,3,50",
    ],
)
def test_options_side_by_side(tmp_path, text):
    project = table(tmp_path, text)
    assert options(project, "A") == [(4, 400), (2, 600)]
    assert (options(project, "B"), warned(project)) == ([(3, 50)], "")


def test_options_with_demands_of_their_own(tmp_path):
    text = "id,Duration 1,Crew 1,Duration 2,Crew 2|A,4,1,2,3"
    modes = table(tmp_path, text, "name,type|Crew,renewable").activities[0].modes
    assert [dict(mode.demands) for mode in modes] == [{"Crew": 1}, {"Crew": 3}]


def test_a_spare_duration_field_is_no_option(tmp_path):
    assert options(table(tmp_path, "id,Duration,Duration1|A,4,0 days"), "A") == [(4, 0)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "id,optimistic,most likely,pessimistic|A,5,3,9",
            "column B (optimistic): the estimates must",
        ),
        ("id,optimistic,most likely,pessimistic|A,2,3,1", "column D (pessimistic): the estimates"),
        ("id,optimistic,most likely,pessimistic|A,2,3,", "the pessimistic duration is missing"),
        ("id,duration|A,3-2-9", "column B (duration): the estimates must rise"),
        ("id,duration|A,3-5", "is not a length of time"),
        ("id,duration|A,3 4", "is not a"),
        ("id,duration|A,50%", "is a percentage"),
        ("id,start,finish|A,2027-03-09,2027-03-01", "before the start"),
        ("id,duration,crash time,crash cost|A,2,3,5", "more than the normal duration"),
        ("id,duration,crash time,cost,crash cost|A,3,2,90,9", "--column 'crash cost=cost slope'"),
        ("id,duration,crash time,cost slope|A,3,2,", "gives no price"),
        ("id,Time,Cost,Time|A,3,2,1", 'column B is "duration" too'),
    ],
)
def test_faults(tmp_path, text, message):
    assert message in fault(table, tmp_path, text)


@pytest.mark.parametrize("zero", ["0", "0.00", "$0"])
def test_zeros_say_that_an_activity_cannot_be_crashed(tmp_path, zero):
    project = table(tmp_path, f"id,duration,cost,crash time,crash cost per day|A,3,50,0,{zero}")
    assert options(project, "A") == [(3, 50)]


def test_a_price_for_each_period_that_may_be_the_whole_cost(tmp_path):
    text = "id,Normal time,Normal cost,Crash time,Crashing cost|A,4,400,2,{}"
    assert "--column 'Crashing cost=crash cost'" in warned(table(tmp_path, text.format(600)))
    assert warned(table(tmp_path, text.format(100))) == ""
    project = table(tmp_path, text.format(600), columns={"Crashing cost": "crash cost"})
    assert (options(project, "A")[-1], warned(project)) == ((2, 600), "")


def test_the_unit_in_a_settings_label(tmp_path):
    settings = "Indirect cost per week,500|Deadline (weeks),2"
    project = book(tmp_path, {"Plan": "id,Days|A,3", "project": settings})
    assert (project.period_cost, project.deadline) == (100, 10)
    project = book(tmp_path, {"Plan": "id,duration|A,1", "project": settings})
    assert (project.period_cost, project.deadline) == (500, 2)
