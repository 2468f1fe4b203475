"""Warnings come before the answer and qualify it, in every output. Notes come after it."""

from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook

from deap_vega.model import Activity, Mode, Project
from deap_vega.report.pages import notebook
from deap_vega.report.pages.page import run_page, tradeoff_page
from deap_vega.report.plan import Plan
from deap_vega.report.sheets import spreadsheets
from deap_vega.report.sheets.schedule import schedule_table
from deap_vega.report.summary import summary, tradeoff_summary
from deap_vega.report.text.answer import verdict
from tests.report.plans import levelled, workshop
from tests.report.samples import kitchen, kitchen_curve, solved, without_schedule

REMARKS = {"warnings": ("No links were found.",), "notes": ("Not used: Colour.",)}


def answer_sheet(content):
    return str(list(load_workbook(BytesIO(content))["answer"].values))


def workbook(result):
    plan = Plan(result)
    return answer_sheet(spreadsheets.schedule_workbook(plan, schedule_table(plan)))


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (solved(kitchen()), summary),
        (solved(kitchen()), workbook),
        (solved(kitchen()), notebook._html),
        (solved(kitchen()), lambda result: run_page(result, Plan(result))),
        (without_schedule(), summary),
        (without_schedule(), lambda result: run_page(result, None)),
        (kitchen_curve(), tradeoff_summary),
        (kitchen_curve(), tradeoff_page),
        (kitchen_curve(), notebook._html),
        (kitchen_curve(), lambda curve: answer_sheet(spreadsheets.tradeoff_workbook(curve))),
    ],
)
def test_the_order_is_warnings_then_the_answer_then_notes(value, shown):
    text = shown(replace(value, **REMARKS))
    assert text.index("No links were") < text.index("the plan as read") < text.index("Colour")


def test_a_clean_answer_is_not_qualified():
    words = verdict(solved(kitchen(), status="optimal"))
    assert "as read" not in words and "lateness" not in words


def test_a_search_by_the_users_own_fitness_is_not_called_cheapest():
    assert "best schedule found by your own fitness" in verdict(solved(kitchen(), fitness=(3.0,)))


def test_due_dates_without_a_price_come_before_the_objective():
    assert "putting the least lateness first" in verdict(levelled(workshop(), status="optimal"))
    in_time = levelled(Project([Activity("A", [Mode(1)], due=1)]), status="optimal")
    assert verdict(in_time) == "Keeping every due date, this is the shortest schedule possible."


def test_a_flood_of_warnings_goes_on_at_the_end_of_the_page():
    result = solved(kitchen(), warnings=tuple(f"Late {n}." for n in range(30)))
    head, body = run_page(result, Plan(result)).split("<main>")
    assert "30 warnings" in head and (head.count("Late "), body.count("Late ")) == (5, 25)


def test_a_flood_of_warnings_is_cut_in_the_terminal_unless_it_is_the_only_copy():
    result = solved(kitchen(), warnings=tuple(f"Late {n}.\x1b" for n in range(30)))
    assert "22 more warnings in report.html" in summary(result)
    assert "Late 29." in summary(result, full=True) and "\x1b" not in summary(result)
