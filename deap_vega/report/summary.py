"""Results as text for a terminal: the answer, then the table. No markup and no colour."""

import shutil
from collections.abc import Sequence

from rich.cells import cell_len

from deap_vega.model import Result, Risk, Tradeoff
from deap_vega.report.plan import Plan
from deap_vega.report.sheets import changes
from deap_vega.report.sheets.odds import chance_table, driver_table, percentile_table
from deap_vega.report.sheets.schedule import reading_table
from deap_vega.report.sheets.tables import Table, tradeoff_table
from deap_vega.report.text import answer, odds
from deap_vega.report.text.words import count, plain, shorten, show

_MOST_ROWS = 50
_ROWS_OF_LONG_TABLE = 20
_MOST_MOVES = 10
_MOST_ODDS = 8  # dates, and drivers
_MOST_REMARKS = 8
_LONGEST_NOTE = 200
_NARROWEST = 12  # columns that a name keeps in any terminal
_GAP = "  "


def summary(result: Result, full: bool = False) -> str:
    """The answer and the schedule. Unless `full`, long tables and long names are cut short."""
    lines = _remark_lines("Warning", result.warnings, full)
    lines += [f"{answer.title(result.project)}: {answer.verdict(result)}"]
    lines += _fact_lines(answer.facts(result))
    if result.risk:
        tables = percentile_table(result.risk), chance_table(result.risk)
        lines += [*_odds_lines(tables, full, "risk.html"), "", odds.effort(result.risk)]
    if result.schedule is not None:
        lines += ["", *_plan_lines(Plan(result), full)]
    return "\n".join(
        [*lines, "", *_remark_lines("Note", result.notes, full), answer.effort(result)]
    )


def tradeoff_summary(tradeoff: Tradeoff, full: bool = False) -> str:
    """The ends of the time-cost curve, and a row for each point."""
    lines = _remark_lines("Warning", tradeoff.warnings, full)
    lines += [f"{answer.title(tradeoff.project)}: {answer.tradeoff_verdict(tradeoff)}"]
    lines += _fact_lines(answer.tradeoff_facts(tradeoff))
    if tradeoff.points:
        lines += ["", *_table_lines(tradeoff_table(tradeoff).filled())]
    return "\n".join([*lines, "", *_remark_lines("Note", tradeoff.notes, full)]).rstrip()


def risk_summary(risk: Risk, full: bool = False) -> str:
    """The percentiles, the least likely dates and the estimates that matter most."""
    lines = _remark_lines("Warning", risk.warnings, full)
    lines += [f"{answer.title(risk.project)}: {odds.verdict(risk)}"]
    tables = percentile_table(risk), chance_table(risk), driver_table(risk)
    lines += _odds_lines(tables, full, "report.html")
    return "\n".join([*lines, "", *_remark_lines("Note", risk.notes, full), odds.effort(risk)])


def _odds_lines(tables: Sequence[Table], full: bool, page: str) -> list[str]:
    lines = []
    for table in tables:
        rows = table.rows if full else table.rows[:_MOST_ODDS]
        elastic = () if full else ("name", "mode", "date to meet")
        lines += ["", *_table_lines(Table(table.columns, rows), elastic)] if rows else []
        if hidden := len(table.rows) - len(rows):
            lines.append(f"... and {hidden:,} more in {page}")
    return lines


def _remark_lines(kind: str, remarks: Sequence[str], full: bool) -> list[str]:
    shown = remarks if full or len(remarks) <= _MOST_REMARKS + 1 else remarks[:_MOST_REMARKS]
    lines = [f"{kind}: {plain(remark)}" for remark in shown]
    if kind == "Note" and not full:
        lines = [shorten(line, _LONGEST_NOTE) for line in lines]
    if hidden := len(remarks) - len(shown):
        lines.append(f"... and {hidden:,} more {kind.lower()}s in report.html")
    return [*lines, ""] if lines else []


def _fact_lines(facts: Sequence[answer.Fact]) -> list[str]:
    width = max((len(fact.label) for fact in facts), default=0)
    lines = [
        f"  {label:{width}}{_GAP}{value}" + (f" ({detail})" if detail else "")
        for label, value, detail in facts
    ]
    return ["", *lines] if lines else []


def _plan_lines(plan: Plan, full: bool) -> list[str]:
    """A levelled plan that is too long to list gives its chief moves instead."""
    if not plan.before:
        return _schedule_lines(plan, full)
    head, _, *rows = _table_lines(changes.comparison_table(plan, plan.before))
    lines = [*(f"  {line}" for line in (head, *rows)), "", changes.moves_words(plan)]
    if full or len(plan.spans) <= _MOST_ROWS:
        return [*lines, "", *_schedule_lines(plan, full)]
    if plan.shifts:
        moves = changes.moves_table(plan, plan.before, _MOST_MOVES).without("start before")
        lines += ["", *_table_lines(moves, ("name", "waits for"))]
    return [*lines, f"All {len(plan.spans):,} activities are in report.html and schedule.csv"]


def _schedule_lines(plan: Plan, full: bool) -> list[str]:
    omitted = ("duration", "predecessors", "uses", "drives finish", "waits for", "progress", "due")
    table = reading_table(plan, *omitted)
    shown = len(table.rows) if full or len(table.rows) <= _MOST_ROWS else _ROWS_OF_LONG_TABLE
    marks = ("*" if task.waits_for else "" for task in plan.tasks)
    rows = [(mark, *row) for mark, row in zip(marks, table.rows[:shown], strict=False)]
    lines = _table_lines(Table(("", *table.columns), rows), () if full else ("name", "mode"))
    if hidden := len(table.rows) - shown:
        lines.append(f"... and {count(hidden, 'more activity', 'more activities')} in schedule.csv")
    return [*lines, "* drives the finish"]


def _table_lines(table: Table, elastic: Sequence[str] = ()) -> list[str]:
    cells = [list(table.columns), *([show(cell) for cell in row] for row in table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    _narrow(widths, [i for i, name in enumerate(table.columns) if name in elastic])
    cells.insert(1, ["-" * w if name else "" for name, w in zip(cells[0], widths, strict=True)])
    numeric = table.numeric()
    return [_GAP.join(map(_pad, row, widths, numeric)).rstrip() for row in cells]


def _narrow(widths: list[int], elastic: Sequence[int]) -> None:
    """Take from the widest of the elastic columns until the table fits the terminal."""
    room = shutil.get_terminal_size((120, 24)).columns - len(_GAP) * (len(widths) - 1)
    while elastic and sum(widths) > room:
        widest = max(elastic, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST:
            return
        widths[widest] = min(widths[widest] - 1, max(room, _NARROWEST))


def _pad(words: str, width: int, right: bool) -> str:
    words = shorten(words, width)
    space = " " * (width - cell_len(words))
    return space + words if right else words + space
