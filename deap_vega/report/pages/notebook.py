"""Projects, schedules, results and time-cost curves as tables in Jupyter."""

import sys

from deap_vega.model import Project, Result, Risk, Schedule, Tradeoff

_MOST_ROWS = 100


def register() -> None:
    """Teach a running IPython to show the model's types. Without one, do nothing."""
    module = sys.modules.get("IPython")
    shell = module.get_ipython() if module else None
    if shell is not None:
        for kind in (Project, Schedule, Result, Tradeoff, Risk):
            shell.display_formatter.formatters["text/html"].for_type(kind, _html)


def _html(value: Project | Schedule | Result | Tradeoff | Risk) -> str:
    # Imported here so that `import deap_vega` stays quick in a notebook.
    from deap_vega.report.pages import page
    from deap_vega.report.plan import Plan
    from deap_vega.report.sheets import changes, schedule, tables
    from deap_vega.report.sheets.odds import chance_table, percentile_table
    from deap_vega.report.text import answer, odds
    from deap_vega.report.text.words import count, show

    facts, shown = [], []
    match value:
        case Project():
            size = count(len(value.activities), "activity", "activities")
            heading, shown = f"{answer.title(value)}: {size}", tables.project_tables(value)
        case Schedule():
            heading, shown = f"Makespan {show(value.makespan)}", [tables.placement_table(value)]
        case Result():
            heading, facts = answer.verdict(value), answer.facts(value)
            if value.schedule is not None:
                plan = Plan(value)
                shown = [changes.comparison_table(plan, plan.before)] if plan.before else []
                shown.append(schedule.reading_table(plan, "predecessors", "uses", "waits for"))
        case Risk():
            heading, shown = odds.verdict(value), [percentile_table(value), chance_table(value)]
        case Tradeoff():
            heading, facts = answer.tradeoff_verdict(value), answer.tradeoff_facts(value)
            shown = [tables.tradeoff_table(value).filled()]
    heads = [
        (tables.Table(table.columns, table.rows[:_MOST_ROWS]), len(table.rows[_MOST_ROWS:]))
        for table in shown
        if table.rows
    ]
    remarks = {kind: getattr(value, kind, ()) for kind in ("warnings", "notes")}
    return page.render("notebook.html", heading=heading, facts=facts, shown=heads, **remarks)
