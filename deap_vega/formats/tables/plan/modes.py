"""The ways to do each activity: a row for each, options side by side, or steps of crashing."""

from collections import defaultdict
from collections.abc import Iterator

from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.words import as_text
from deap_vega.formats.tables.columns.table import Column, Table
from deap_vega.formats.tables.plan.assignments import Assignments
from deap_vega.formats.tables.plan.costs import Draft, own_cost, settle_costs
from deap_vega.formats.tables.plan.crashing import crashed, settle_crashing
from deap_vega.formats.tables.plan.durations import Durations
from deap_vega.formats.tables.plan.resources import Pool
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import InputError, Mode


def read_modes(
    tasks: Tasks, durations: Durations, assignments: Assignments, pool: Pool
) -> dict[Task, list[Mode]]:
    """Those of the activities that have no fault."""
    table = tasks.table
    drafts: list[Draft] = []
    crashing = settle_crashing(table)
    for task in (task for task in tasks if not task.is_phase):
        faults = len(table.reading.faults)
        own = [d for row in task.rows for d in _drafts(table, task, row, durations, assignments)]
        drafts += own if len(table.reading.faults) == faults else ()
    settle_costs(table, pool, drafts)
    grouped: dict[Task, list[Draft]] = defaultdict(list)
    for draft in drafts:
        faster = crashed(table, durations, draft) if crashing else []
        draft.name = draft.name or ("normal" if faster else "")
        grouped[draft.task] += [draft, *faster]
    return {task: modes for task, own in grouped.items() if (modes := _modes(table, own))}


def _drafts(
    table: Table, task: Task, row: int, durations: Durations, assignments: Assignments
) -> Iterator[Draft]:
    header, name = table.header, table.read(row, "mode", as_text) or ""
    options = {n: own for n, own in header.options.items() if table.filled(row, own["duration"])}
    if table.has("duration") or not options:
        options = {0: {}} | options
    for number, own in options.items():
        columns: list[Column] = [own.get(m, m) for m in ("duration", "fixed cost", "cost")]
        length, estimate = durations.read(task, row, columns[0])
        if number and not length.periods and _is_padding(table, row, number):
            continue
        use = assignments.use(task, row, length, header.option_demands.get(number, {}))
        draft = Draft(
            task, row, f"{name} {number}".strip() if number else name, length, estimate, use
        )
        own_cost(table, draft, columns[1], columns[2], table.duration_unit)
        yield draft


def _is_padding(table: Table, row: int, number: int) -> bool:
    """Zeros fill up the row of an activity that has fewer options than others."""
    options = table.header.options
    first = number == min(options) and not table.has("duration")
    return not first and not any(
        table.peek(row, c, table.values.price) for c in options[number].values()
    )


def _modes(table: Table, drafts: list[Draft]) -> list[Mode] | None:
    modes: list[Mode] = []
    rows: dict[str, int] = {}
    for number, draft in enumerate(drafts, 1):
        name = draft.name or str(number)
        if name in rows:
            cause = f"{quote(draft.task.id)} has the mode {quote(name)} in row {rows[name]} too"
            table.fault(draft.row, "mode", cause)
            return None
        rows[name] = draft.row
        try:
            modes.append(
                Mode(
                    draft.length.periods,
                    draft.use.demands,
                    fixed_cost=draft.fixed,
                    name=name,
                    elapsed=draft.length.elapsed,
                    work=draft.use.work,
                    estimate=draft.estimate,
                )
            )
        except InputError as error:
            table.fault(draft.row, 0, str(error))
            return None
    return modes
