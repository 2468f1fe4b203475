"""The schedule as a table, with a row for each activity."""

from collections.abc import Callable
from datetime import date

from deap_vega.model import Activity
from deap_vega.report.plan import Plan, Task
from deap_vega.report.sheets.tables import Table, uses
from deap_vega.report.text.words import Cell

_Columns = dict[str, Callable[[Task], Cell]]
_TIMES = ("start time", "finish time")
_ONLY_IN_FILES = ("phase", "start before", "finish before", "why moved", "late")


def schedule_table(plan: Plan) -> Table:
    """Scripts rely on these columns, so new ones go at the end."""
    return _table(plan, _columns(plan))


def reading_table(plan: Plan, *omitted: str) -> Table:
    """The schedule for the eye: dates in place of periods, and no column that says nothing."""
    idle = {
        *(("start", "finish") if plan.timeline.calendar else ()),
        *(() if plan.project.has_prices else ("cost",)),
        *(*_TIMES, *_ONLY_IN_FILES, *omitted),
    }
    columns = _columns(plan) | {"mode": lambda task: task.choice}
    return _table(plan, {name: cell for name, cell in columns.items() if name not in idle}).filled()


def due(plan: Plan, activity: Activity) -> Cell:
    """As a day wherever there are days."""
    if activity.due is None or plan.project.calendar is None:
        return activity.due
    if isinstance(activity.due, date):
        return plan.timeline.last_day(plan.project.clock.at_finish(activity.due))
    return plan.project.calendar.last_day(activity.due)


def _table(plan: Plan, columns: _Columns) -> Table:
    return Table(list(columns), [[cell(task) for cell in columns.values()] for task in plan.tasks])


def _columns(plan: Plan) -> _Columns:
    columns: _Columns = {
        "id": lambda task: task.activity.id,
        "name": lambda task: task.activity.name,
        "mode": lambda task: task.mode.name,
        "start": lambda task: task.placed.start,
        "finish": lambda task: task.placed.finish,
        "duration": lambda task: task.mode.duration,
    }
    if plan.timeline.calendar:
        columns["start date"] = lambda task: task.first_day
        columns["finish date"] = lambda task: task.last_day
    columns |= {
        "cost": lambda task: task.cost,
        "predecessors": lambda task: ", ".join(map(str, task.activity.predecessors)),
        "uses": lambda task: uses(task.mode),
        "drives finish": lambda task: "yes" if task.waits_for else "no",
        "waits for": lambda task: task.waits_for,
        "float": lambda task: plan.floats.get(task.activity.id),
    }
    return columns | _optional_columns(plan)


def _optional_columns(plan: Plan) -> _Columns:
    project, before = plan.project, plan.before
    columns: _Columns = {}
    if project.clock.timed:
        columns["start time"] = lambda task: task.placed.start_time
        columns["finish time"] = lambda task: task.placed.finish_time
    if project.phases:
        names = {phase.id: phase.name or phase.id for phase in project.phases}
        columns["phase"] = lambda task: names.get(task.activity.phase or "", "")
    if any(activity.progress for activity in project.activities):
        columns["progress"] = lambda task: _progress(task.activity)
    if plan.dues:
        columns["due"] = lambda task: due(plan, task.activity)
        columns["late"] = lambda task: plan.after.late.get(task.activity.id)
    if before:
        reasons = {id: plan.reason(id) for id in plan.shifts}
        columns["start before"] = lambda task: plan.ends(before.schedule[task.activity.id])[0]
        columns["finish before"] = lambda task: plan.ends(before.schedule[task.activity.id])[1]
        columns["moved"] = lambda task: plan.shifts.get(task.activity.id)
        columns["why moved"] = lambda task: reasons.get(task.activity.id, "")
    return columns


def _progress(activity: Activity) -> str:
    return "finished" if activity.finished else "under way" if activity.progress else ""
