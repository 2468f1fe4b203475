import re
from dataclasses import replace

from deap_vega.model import Objective
from deap_vega.report.pages.page import run_page, tradeoff_page
from deap_vega.report.plan import Plan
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


def test_bars_and_the_deadline_stand_at_their_times():
    page = page_of(solved(kitchen()))  # the axis runs to the deadline, 24
    assert re.search(r'"driving"><td><b>F</b>.*tiles.*<rect x="62.5%" width="12.5%"', page)
    assert re.search(r'<line x1="100.0%".*dasharray', page)


def test_a_distant_deadline_is_stated_but_not_drawn():
    page = page_of(solved(kitchen(), goal=Objective(deadline=400)))
    assert "379 working days to spare" in page and "dasharray" not in page


def test_a_large_plan_gets_an_overview_and_still_lists_everything():
    page = page_of(solved(random_project(3, 90)))
    assert "All 90 activities" in page and page.count("<td><b>") == 90
    assert set(re.findall('href="#(.*?)"', page)) <= set(re.findall('id="(.*?)"', page))


def test_pages_need_no_network_and_no_scripts():
    for page in (page_of(solved(kitchen())), tradeoff_page(kitchen_curve())):
        assert not re.search(r'<script|<link|<img|src=|url\(|@import|https?:|href="[^#]', page)


def test_a_curve_marks_what_is_not_proven():
    assert tradeoff_page(kitchen_curve()).count('<circle class="open"') == 1


def test_a_curve_of_one_point_says_that_there_is_nothing_to_trade():
    curve = kitchen_curve()
    page = tradeoff_page(replace(curve, points=curve.points[1:], complete=True))
    assert "nothing to trade" in page and page.count("<circle") == 1
