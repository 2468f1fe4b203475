import re
from decimal import Decimal

import pytest
from rich.cells import cell_len

from deap_vega.model import Activity, Mode, Objective, Project, Tradeoff
from deap_vega.report.summary import summary, tradeoff_summary
from tests.report.plans import levelled, workshop
from tests.report.samples import kitchen, kitchen_curve, random_project, solved, without_schedule


@pytest.fixture(autouse=True)
def terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def test_the_answer_comes_before_the_table():
    answer, table = summary(solved(kitchen(), status="optimal")).split("   id  name")
    for words in ("cheapest schedule possible", "17,402.93", "20,552.93", "Tue 30 Mar 2027"):
        assert words in answer
    assert "3 working days to spare" in answer and "Proven optimal" in answer
    assert "*  F   Floor" in table and "\n   A   Strip out" in table


@pytest.mark.parametrize(
    ("bound", "words"),
    [(None, "Not known"), ("20552.92", "At most 0.01%"), ("19936.34", "At most 3.1%")],
)
def test_the_distance_from_optimal_is_never_understated(bound, words):
    assert words in summary(solved(kitchen(), lower_bound=bound and Decimal(bound)))


def test_a_makespan_run_does_not_claim_to_be_cheap():
    text = summary(solved(kitchen(), goal=Objective("makespan"), lower_bound=Decimal(20)))
    assert "shortest schedule found" in text and "the earliest finish came first" in text
    assert "no schedule takes less than 20 working days" in text


def test_an_interrupted_search_says_so():
    assert "interrupted" in summary(solved(kitchen(), interrupted=True))


def test_without_a_schedule_the_reason_is_the_answer():
    text = summary(without_schedule())
    assert "No schedule is possible" in text and "need 52, there are 50" in text


def test_a_long_table_is_cut_unless_it_is_the_only_copy():
    result = solved(random_project(1, 70).without_capacities())
    assert "50 more activities in schedule.csv" in summary(result)
    full = summary(result, full=True)
    assert "schedule.csv" not in full
    assert len(full.splitlines()) == len(summary(result).splitlines()) + 49


def test_a_levelled_plan_tells_what_changed_before_its_table():
    lines = [" ".join(line.split()) for line in summary(levelled(workshop())).splitlines()]
    first = lines.index("before (links alone) after")
    assert lines[first + 1 : first + 4] == [
        "Finish Mon 22 Mar 2027 Thu 25 Mar 2027 3 working days later",
        "Overloads 1 resource, for 2.5 days none",
        "Missed due dates none 2 of 3 by up to 2.5 working days",
    ]
    assert "E Air lines 11 Mar 2027 15 Mar 2027 833.33 2.5 5" in lines[first:]


def test_a_large_levelled_plan_gets_a_short_answer_with_its_chief_moves():
    result = solved(random_project(1, 120))
    lines = summary(result).splitlines()
    assert len(lines) < 30 and "All 120 activities are in report.html and schedule.csv" in lines
    assert sum(bool(re.search(r"R\d from", line)) for line in lines) == 10
    assert len(summary(result, full=True).splitlines()) > 120


def test_long_and_chinese_names_fit_and_align():
    names = ["浇筑地下室底板混凝土" * 9, "x" * 200, "屋面 roof"]
    result = solved(Project(Activity(str(i), [Mode(1)], name=n) for i, n in enumerate(names)))
    rows = [line for line in summary(result).splitlines() if line.startswith("*  ")]
    assert [cell_len(row) for row in rows] == [80] * 3
    assert names[0] in summary(result, full=True)


def test_the_curve_lists_each_point():
    lines = [" ".join(line.split()) for line in tradeoff_summary(kitchen_curve()).splitlines()]
    assert "2 points found, 1 proven" in lines[0]
    assert lines[-2] == "18 24 Mar 2027 19,124.30 1,721.37 573.79 no"


def test_an_empty_curve_gives_its_reason():
    assert "too tight" in tradeoff_summary(Tradeoff(kitchen(), (), reason="too tight"))
