import csv
from dataclasses import replace
from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from deap_vega.model import Calendar, Objective
from deap_vega.report.plan import Plan
from deap_vega.report.sheets.schedule import schedule_table
from deap_vega.report.sheets.spreadsheets import csv_bytes
from deap_vega.report.sheets.tables import cost_table, tradeoff_table
from deap_vega.report.text.answer import facts
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import show
from tests.report.plans import levelled, random_plan, workshop
from tests.report.samples import kitchen, kitchen_curve, random_project, solved


@given(st.integers(0, 10_000), st.sampled_from(["cost", "makespan"]))
def test_the_costs_add_up_to_the_cent(seed, kind):
    project = random_project(seed, 8)
    result = solved(project, goal=Objective.of(project, kind))
    *items, total = (row[4] for row in cost_table(Plan(result)).rows)
    assert sum(items) == total == (result.objective if kind == "cost" else result.cost)


def test_dates_skip_weekends_and_holidays_and_milestones_close_a_day():
    table = schedule_table(Plan(solved(kitchen())))
    rows = {row[0]: dict(zip(table.columns, row, strict=True)) for row in table.rows}
    dates = {id: (row["start date"], row["finish date"]) for id, row in rows.items()}
    assert dates["H"] == (date(2027, 3, 25), date(2027, 3, 30))
    assert dates["L"] == (date(2027, 3, 30), date(2027, 3, 30))


def test_the_curve_gives_the_price_of_each_period_saved():
    assert tradeoff_table(kitchen_curve()).rows == [
        (18, date(2027, 3, 24), *map(Decimal, ("19124.30", "1721.37", "573.79")), "no"),
        (21, date(2027, 3, 30), Decimal("17402.93"), 0, None, "yes"),
    ]


@given(st.integers(0, 2000) | st.integers(0, 100_000_000), st.booleans())
def test_an_axis_has_a_few_ticks_at_any_length(end, dated):
    ticks = Timeline(Calendar(date(2027, 3, 1)) if dated else None, end).ticks(7)
    assert 2 <= len(ticks) <= 9
    assert 0 <= ticks[0][0] < ticks[-1][0] <= max(end, 1)


def test_a_long_plan_is_marked_at_the_first_working_day_of_each_month():
    ticks = Timeline(Calendar(date(2027, 3, 15)), 90).ticks()
    assert ticks == [(13, "Apr 2027"), (35, "May 2027"), (56, "Jun 2027"), (78, "Jul 2027")]


def test_times_beyond_the_last_year_are_given_as_periods():
    assert Timeline(Calendar(date(2027, 3, 1)), 5_000_000).finish(5_000_000) == "5,000,000 periods"


@given(st.integers(0, 10_000))
def test_the_costs_add_up_with_fractions_lateness_and_prices_below_a_cent(seed):
    project = random_plan(seed, 7)
    result = levelled(project, goal=Objective.of(project, "cost"))
    *items, total = cost_table(Plan(result)).rows
    assert sum(row[4] for row in items) == total[4] == result.objective
    assert all(abs(row[4]) <= Decimal("0.05") for row in items if row[0] == "Rounding")


def test_finished_work_and_lateness_are_paid_for():
    rows = {row[0]: (row[1], row[4]) for row in cost_table(Plan(levelled(workshop()))).rows}
    assert rows["Fitter"] == (16, Decimal("5333.33"))
    assert rows["Lateness of H"] == (2, 180)


def test_half_days_are_written_as_decimals_with_their_clock_times():
    text = csv_bytes(schedule_table(Plan(levelled(workshop())))).decode()
    row = next(row for row in csv.DictReader(text.splitlines()) if row["id"] == "E")
    assert (row["start"], row["finish"], row["duration"]) == ("8", "10.5", "2.5")
    assert (row["finish date"], row["finish time"]) == ("2027-03-15", "2027-03-15 12:00:00")


def test_new_columns_follow_those_of_the_first_release():
    first = "id,name,mode,start,finish,duration,start date,finish date,cost,predecessors,uses"
    first += ",drives finish,waits for"
    assert ",".join(schedule_table(Plan(solved(kitchen()))).columns) == f"{first},float"
    more = (
        "start time,finish time,phase,progress,due,late,start before,finish before,moved,why moved"
    )
    assert ",".join(schedule_table(Plan(levelled(workshop()))).columns) == f"{first},float,{more}"


def test_a_deadline_on_a_day_off_is_stated_as_it_was_given():
    project = replace(workshop(), deadline=date(2027, 3, 28))
    assert ("Deadline", "Sun 28 Mar 2027", "met, with 1 working day to spare") in facts(
        levelled(project)
    )


def test_only_all_is_shown_as_100_percent_and_only_none_as_0():
    shares = (0.0, 0.0004, 0.0006, 0.9994, 0.9996, 1.0)
    assert list(map(show, shares)) == ["0.0%", "<0.1%", "0.1%", "99.9%", ">99.9%", "100.0%"]
