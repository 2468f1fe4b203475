import re
from dataclasses import replace

import pytest

from deap_vega.model import Activity, Calendar, Mode, Objective, Project, Resource
from deap_vega.report.pages.page import run_page, tradeoff_page
from deap_vega.report.plan import Plan
from tests.report.plans import MONDAY, levelled, random_plan, workshop
from tests.report.samples import kitchen, kitchen_curve, random_project, solved


def page_of(result):
    return run_page(result, Plan(result))


def test_the_answer_comes_first_and_every_section_follows():
    head, body = page_of(solved(kitchen())).split("<main>")
    assert "17,402.93" in head and "Tue 30 Mar 2027" in head and "Distance from optimal" in head
    assert re.findall("<h2>(.*)</h2>", body) == [
        *("Timeline", "What drives the finish", "Resource use"),
        *("Budgets", "Cost by resource", "Schedule"),
    ]
    assert "waits for Crew from F" in body


def row_of(page, id):
    return re.search(f"<tr [^>]*><td><b>{id}</b>.*", page)[0]


def test_a_levelled_plan_opens_with_what_changed_and_then_what_moved():
    page = page_of(levelled(workshop()))
    assert re.findall("<h2>(.*)</h2>", page)[:4] == [
        *("What changed", "Missed due dates", "What moved", "Timeline"),
    ]
    assert page.index("2 warnings") < page.index("<h2>What changed") < page.index('class="facts"')


def test_bars_and_the_deadline_stand_at_their_times():
    page = page_of(solved(kitchen()))  # the axis runs to the deadline, 24
    assert re.search('tiles.*<i class="driving" style="left:62.5%;width:12.5%"', row_of(page, "F"))
    assert '<hr class="deadline" style="left:100.0%">' in page


def test_a_distant_deadline_is_stated_but_not_drawn():
    page = page_of(solved(kitchen(), goal=Objective(deadline=400)))
    assert "379 working days to spare" in page and 'class="deadline"' not in page


def test_a_large_plan_gets_an_overview_and_still_lists_everything():
    page = page_of(solved(random_project(3, 90)))
    assert "All 90 activities" in page and page.count("<td><b>") == 90
    assert set(re.findall('href="#(.*?)"', page)) <= set(re.findall('id="(.*?)"', page))


def test_of_many_resources_those_that_were_overloaded_come_first_and_none_is_lost():
    activities = [Activity(id, [Mode(1, {"R17": 1})]) for id in "AB"]
    page = page_of(solved(Project(activities, [Resource(f"R{n}", 1) for n in range(30)])))
    shown, folded = page.split('id="resources"')[1].split("<details>")
    assert re.findall(r"<td>(R\d+)<small>", shown)[:2] == ["R17", "R0"]
    assert "before: peak 2, overloaded for 1 period" in shown and 'class="excess" d="M0 0H' in shown
    assert len(re.findall(r"<td>R\d+<small>", folded)) == 18


def test_pages_need_no_network():
    for page in (page_of(levelled(workshop())), tradeoff_page(kitchen_curve())):
        assert not re.search(r'<link|<img|src=|url\(|@import|https?:|href="[^#]', page)


@pytest.mark.parametrize("seed", range(30))
def test_any_plan_is_drawn_within_its_axis(seed):
    page = page_of(levelled(random_plan(seed, 7)))
    marks = re.findall(r"left:([^%]*)%;width:([^%]*)%", page)
    assert len(marks) >= 7
    assert all(0 <= float(left) <= float(left) + float(width) < 100.01 for left, width in marks)


def test_a_curve_marks_what_is_not_proven():
    assert tradeoff_page(kitchen_curve()).count('<circle class="open"') == 1


def test_a_curve_of_one_point_says_that_there_is_nothing_to_trade():
    curve = kitchen_curve()
    page = tradeoff_page(replace(curve, points=curve.points[1:], complete=True))
    assert "nothing to trade" in page and page.count("<circle") == 1


def test_an_elapsed_duration_is_not_called_working_days():
    activities = [Activity("Pour", [Mode(1)]), Activity("Cure", [Mode(7, elapsed=True)])]
    page = page_of(levelled(Project(activities, calendar=Calendar(MONDAY))))
    assert "elapsed durations, in days of 24 hours: Cure." in page
