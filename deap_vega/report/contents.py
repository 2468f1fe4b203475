"""What goes into each file of a run, after its JSON. Importing this loads the heavy libraries."""

from collections.abc import Iterator
from datetime import date

from deap_vega.model import (
    Activity,
    Calendar,
    Mode,
    Objective,
    Placement,
    Project,
    Resource,
    Result,
    Risk,
    Schedule,
    Tradeoff,
)
from deap_vega.report.figures.convergence import plot_convergence
from deap_vega.report.figures.gantt import draw_gantt
from deap_vega.report.figures.resources import draw_resources
from deap_vega.report.figures.risk import plot_drivers, plot_risk
from deap_vega.report.figures.style import png
from deap_vega.report.figures.tradeoff import plot_tradeoff
from deap_vega.report.pages import page
from deap_vega.report.pages.risk import risk_page
from deap_vega.report.plan import Plan
from deap_vega.report.sheets import spreadsheets, tables
from deap_vega.report.sheets.odds import driver_table
from deap_vega.report.sheets.schedule import schedule_table

# A name with its content, or with None if this result has no such file.
Files = Iterator[tuple[str, bytes | None]]


def run_files(result: Result) -> Files:
    """Each file is made only when asked for, so that a failure loses none before it."""
    plan = None if result.schedule is None else Plan(result)
    if plan:
        schedule = schedule_table(plan)
        yield "schedule.csv", spreadsheets.csv_bytes(schedule)
        yield "schedule.xlsx", spreadsheets.schedule_workbook(plan, schedule)
        yield "gantt.png", png(draw_gantt(plan))
        yield "resources.png", png(draw_resources(plan))
    else:
        yield from dict.fromkeys(
            ("schedule.csv", "schedule.xlsx", "gantt.png", "resources.png")
        ).items()
    yield "history.csv", spreadsheets.csv_bytes(tables.history_table(result))
    searched = plan or result.history or result.progress
    yield "convergence.png", png(plot_convergence(result)) if searched else None
    yield "report.html", page.run_page(result, plan).encode("utf-8")


def tradeoff_files(tradeoff: Tradeoff) -> Files:
    yield "tradeoff.csv", spreadsheets.csv_bytes(tables.tradeoff_table(tradeoff))
    yield "tradeoff.xlsx", spreadsheets.tradeoff_workbook(tradeoff) if tradeoff.points else None
    yield "tradeoff.png", png(plot_tradeoff(tradeoff)) if tradeoff.points else None
    yield "report.html", page.tradeoff_page(tradeoff).encode("utf-8")


def risk_files(risk: Risk, page_name: str) -> Files:
    yield "risk.csv", spreadsheets.csv_bytes(driver_table(risk, every=True))
    yield "risk.png", png(plot_risk(risk))
    yield "drivers.png", png(plot_drivers(risk))
    yield page_name, risk_page(risk).encode("utf-8")


def sample() -> Result:
    """The smallest result that takes saving through all of its libraries."""
    project = Project(
        [Activity("A", [Mode(1, {"crew": 1})])],
        [Resource("crew", 1, unit_cost=1)],
        calendar=Calendar(date(2000, 1, 3)),
    )
    schedule = Schedule([Placement("A", "1", 0, 1)])
    return Result(project=project, goal=Objective(), status="feasible", schedule=schedule)
