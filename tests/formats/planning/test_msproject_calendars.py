from datetime import date, datetime

import pytest

from deap_vega import InputError
from tests.formats.planning.mspdi import (
    assignment,
    at,
    away,
    calendar,
    dates,
    exception,
    period,
    plan,
    read,
    resource,
    tag,
    task,
    week,
    working,
)


@pytest.mark.parametrize(
    ("rule", "days"),
    [
        ({"Type": 2, "Month": 11, "MonthDay": 24}, ["2027-12-24", "2029-12-24"]),
        (
            {"Type": 3, "Month": 10, "MonthItem": 7, "MonthPosition": 3},
            ["2027-11-25", "2028-11-23"],
        ),
        ({"Type": 4, "MonthDay": 31, "Period": 1}, ["2027-03-31", "2027-04-30"]),
        (
            {"Type": 5, "MonthItem": 1, "MonthPosition": 4, "Period": 2},
            ["2027-03-31", "2027-05-31", "2027-07-30"],
        ),
        ({"Type": 6, "DaysOfWeek": 34, "Period": 2}, ["2027-03-01", "2027-03-05", "2027-03-15"]),
        ({"Type": 7, "Period": 3}, ["2027-03-01", "2027-03-04", "2027-03-10"]),
        ({"Type": 8, "Period": 3}, ["2027-03-01", "2027-03-04", "2027-03-09"]),
    ],
)
def test_recurring_days_off(tmp_path, rule, days):
    off = tag("Exceptions", exception(at(1, 0), datetime(2149, 1, 1), **rule))
    holidays = read(tmp_path, plan([task(1, 8)], standard=off)).calendar.holidays
    assert list(map(str, holidays[: len(days)])) == days
    assert holidays[-1].year == 2037


def test_what_overrides_what(tmp_path):
    short = tag("WorkWeek", period(at(1, 0), at(7, 23)), week({2: [(8, 10)], 3: [(8, 10)]}))
    standard = tag("Exceptions", exception(at(2, 0), at(2, 23))) + tag("WorkWeeks", short)
    derived = calendar(2, week({3: [(6, 18)], 7: [(22, 0)]}), base=1)
    project = read(tmp_path, plan([task(1, 8, CalendarUID=2)], (), (), [derived], standard))
    own = project.activity("1").calendar
    hours = {day: own.shifts_on(date(2027, 3, day).toordinal() - 1) for day in (1, 2, 6, 9)}
    assert hours == {1: ((28800, 36000),), 2: (), 6: ((79200, 86400),), 9: ((21600, 64800),)}


def test_days_off_as_files_before_2007_have_them(tmp_path):
    old = tag("WeekDays", tag("WeekDay", period(at(2, 0), at(3, 23)), working(), DayType=0))
    assert dates(read(tmp_path, plan([task(1, 16)], standard=old)))["1"] == (at(1), at(4, 17))


def test_the_length_of_a_day_is_the_files(tmp_path):
    project = read(tmp_path, plan([task(1, 15)], MinutesPerDay=450))
    assert project.activity("1").modes[0].duration == 2
    assert dates(project)["1"] == (at(1), at(2, 16))


@pytest.mark.parametrize(
    ("fields", "finish"),
    [
        ({}, at(4, 17)),
        ({"CalendarUID": 1, "IgnoreResourceCalendar": 1}, at(2, 17)),
        ({"IgnoreResourceCalendar": 1}, at(4, 17)),
        ({"Type": 1, "Start": at(1), "Finish": at(2, 17)}, at(2, 17)),
        ({"Type": 1, "Start": at(1), "Finish": at(4, 17)}, at(4, 17)),
    ],
)
def test_a_resources_days_off(tmp_path, fields, finish):
    crew, job = resource(1, CalendarUID=2), assignment(1, 1, 16)
    project = read(tmp_path, plan([task(1, 16, **fields)], [crew], [job], [away(2, 2, 3)]))
    assert dates(project)["1"] == (at(1), finish)


def test_a_resource_keeps_the_projects_week_on_a_task_with_a_longer_one(tmp_path):
    weekend = calendar(2, week({7: [(8, 16)]}), base=1)
    tasks = [task(1, 48, CalendarUID=2), task(2, 48, CalendarUID=2)]
    found = dates(read(tmp_path, plan(tasks, [resource(1)], [assignment(1, 1, 48)], [weekend])))
    assert (found["1"][1], found["2"][1]) == (at(8, 17), at(6, 16))


def test_resources_that_take_turns_to_be_away(tmp_path):
    crews = [resource(1, CalendarUID=2), resource(2, CalendarUID=3)]
    jobs = [assignment(1, 1, 24, Start=at(2), Finish=at(4, 17)), assignment(1, 2, 24)]
    tasks = [task(1, 32, Start=at(1), Finish=at(4, 17))]
    project = read(tmp_path, plan(tasks, crews, jobs, [away(2, 1, 1), away(3, 3, 3)]))
    assert dates(project)["1"] == (at(1), at(4, 17))
    assert "keep different hours" in project.warnings[0]


def test_calendars_with_no_working_time(tmp_path):
    never = calendar(2, week(dict.fromkeys(range(1, 8), ())))
    project = read(tmp_path, plan([task(7, 8, CalendarUID=2)], calendars=[never]))
    assert project.warnings == (
        "These tasks have a calendar with no working week, and follow the project's: 7 (T7).",
    )
    with pytest.raises(InputError, match='project\'s calendar "C2" has no working time'):
        read(tmp_path, plan([task(7, 8)], calendars=[never], CalendarUID=2))


def test_no_time_in_common(tmp_path):
    nights = calendar(2, week(dict.fromkeys(range(1, 8), ((20, 23),))))
    tasks, jobs = [task(1, 3, CalendarUID=2)], [assignment(1, 1, 3)]
    project = read(tmp_path, plan(tasks, [resource(1)], jobs, [nights]))
    assert dates(project)["1"] == (at(1, 20), at(1, 23))
    assert "share no working time with their resources" in project.warnings[0]


def test_calendars_based_on_each_other(tmp_path):
    circle = [calendar(2, base=3), calendar(3, base=2)]
    with pytest.raises(InputError, match="is based on itself"):
        read(tmp_path, plan([task(1, 8, CalendarUID=2)], calendars=circle))
