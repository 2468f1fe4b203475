"""The HTML pages. They hold their own styles and charts, and need no script to be read."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from deap_vega.analysis.changes import has_capacities
from deap_vega.model import Result, Tradeoff
from deap_vega.model.values import listed
from deap_vega.report import palette
from deap_vega.report.pages import svg
from deap_vega.report.pages.gantt import Gantt
from deap_vega.report.plan import Plan
from deap_vega.report.sheets import changes, schedule, tables
from deap_vega.report.text import answer
from deap_vega.report.text.words import count, show
from deap_vega.version import __version__


def run_page(result: Result, plan: Plan | None) -> str:
    """The report of a solve. `plan` is None if there is no schedule."""
    told = {"Finish"} if plan and plan.before else set()  # under "What changed"
    return render(
        "run.html",
        title=answer.title(result.project),
        verdict=answer.verdict(result),
        facts=[fact for fact in answer.facts(result) if fact.label not in told],
        effort=answer.effort(result),
        warnings=result.warnings,
        notes=result.notes,
        plan=plan,
        risk=result.risk,
        levelled=bool(plan and plan.before and has_capacities(plan.project)),
    )


def tradeoff_page(tradeoff: Tradeoff) -> str:
    return render(
        "tradeoff.html",
        title=answer.title(tradeoff.project),
        verdict=answer.tradeoff_verdict(tradeoff),
        facts=answer.tradeoff_facts(tradeoff),
        effort="",
        warnings=tradeoff.warnings,
        notes=tradeoff.notes,
        tradeoff=tradeoff,
    )


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("deap_vega.report.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["show"] = show
    environment.globals.update(changes=changes, schedule=schedule, Gantt=Gantt, count=count)
    environment.globals.update(
        palette=palette, svg=svg, tables=tables, version=__version__, zip=zip, some=listed
    )
    return environment
