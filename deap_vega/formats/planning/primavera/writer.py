"""An XER file with a schedule's dates, and the constraints that hold them."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import after, between, next_start, start_after
from deap_vega.formats.planning.moves import Move, moves
from deap_vega.formats.planning.primavera import constraints, holds
from deap_vega.formats.planning.primavera.constraints import Constraint
from deap_vega.formats.planning.primavera.names import Names
from deap_vega.formats.planning.primavera.notes import UNKNOWN
from deap_vega.formats.planning.primavera.plan import FINISH_MILESTONE, Plan, Task
from deap_vega.formats.planning.primavera.tables import Row, Tables
from deap_vega.formats.planning.undo import Change
from deap_vega.model import InputError, Link, Project, Schedule

_EARLY = ("early_start_date", "early_end_date")
_REMAINING = ("restart_date", "reend_date")
_PLANNED = ("target_start_date", "target_end_date")
_EXPECTED = "expect_end_date"
_SLIP = 60  # Primavera puts the successor of a start-to-finish link a minute late


def write(project: Project, schedule: Schedule) -> bytes:
    assert project.source is not None
    tables, findings = Tables(project.source.data), Findings()
    row = next(row for row in tables["PROJECT"] if row["proj_id"] == project.source.project)
    plan = Plan(tables, row, Names(tables, None, findings), findings)
    found = moves(project, schedule)
    held = holds.held(project, schedule, found, bool(row["plan_end_date"]))
    tasks = {id: task for id, task in _tasks(project, plan) if id in found}
    times = {id: _times(project, id, task, found[id]) for id, task in tasks.items()}
    moved = _moved(project, tasks, times)
    for id, task in tasks.items():
        hold = _hold(task, project.links[id], times[id]) if id in held else None
        changes = _changes(plan, task, times[id], id in moved, hold)
        plan.notes.keep(task.row, changes)
    if moved and row["scd_end_date"]:
        row["scd_end_date"] = max(finish for _, finish in times.values())
    return tables.render()


def check_dates(plan: Plan) -> None:
    """Refuse now what could not be moved later, so that no search is spent on it."""
    for key, task in plan.tasks.items():
        for row in () if task.actual_finish else (task.row, *plan.assignments[key]):
            if row is not task.row:
                plan.assignment_calendar(task.row, row)
            for column in (*_EARLY, *_REMAINING, *_PLANNED):
                row.time(column)


def _tasks(project: Project, plan: Plan) -> Iterator[tuple[str, Task]]:
    """With their ids in the project. One that is not ASCII depends on the code page given."""
    ids, tasks = [activity.id for activity in project.activities], plan.tasks.values()
    known = set(ids)
    for place, task in enumerate(tasks):
        if task.id in known:
            yield task.id, task
        elif not task.id.isascii() and len(ids) == len(tasks):
            yield ids[place], task
        else:
            raise InputError(f"the file's activity {task.id} is no longer in the project")


def _times(project: Project, id: str, task: Task, move: Move) -> tuple[datetime, datetime]:
    """Of the remaining work. A start milestone opens a day, and a finish milestone closes one."""
    if task.remaining:
        return move.resume, move.finish
    clock, time = project.clock, move.finish
    if task.row["task_type"] != FINISH_MILESTONE:
        slid = project.activity(id).as_late_as_possible  # and must not pass its successors
        calendars = [task.calendar, clock.axis] if slid else [task.calendar]
        time = min(next_start(calendar, time) for calendar in calendars)
    if isinstance(project.status_date, datetime):
        time = max(time, project.status_date)
    return time, time


def _moved(
    project: Project, tasks: Mapping[str, Task], times: Mapping[str, tuple[datetime, datetime]]
) -> set[str]:
    """A milestone may also move within a pause of its own calendar, if a neighbour moves."""

    def differs(id: str, on_axis: bool) -> bool:
        task = tasks[id]
        calendar = project.clock.axis if on_axis else task.calendar
        pairs = zip(map(task.row.time, (*_EARLY, *_REMAINING)), times[id] * 2, strict=True)
        return any(
            not old or not -_SLIP <= between(calendar, old, new) <= _SLIP for old, new in pairs
        )

    moved = {id for id in tasks if differs(id, False)}
    pairs = ((link.predecessor, id) for id, links in project.links.items() for link in links)
    near = {id for pair in pairs if moved.intersection(pair) for id in pair} & tasks.keys()
    return moved | {id for id in near if not tasks[id].remaining and differs(id, True)}


def _hold(task: Task, links: Iterable[Link], times: tuple[datetime, datetime]) -> Constraint:
    """On its start, unless it has none left to constrain, or a link binds its finish.

    In the last case both mean the same, but MPXJ's scheduler obeys only one on the finish.
    """
    linked = task.remaining and any(link.to_finish for link in links)
    if linked or task.under_way or task.row["task_type"] == FINISH_MILESTONE:
        return Constraint("CS_MEOA", times[1])
    return Constraint("CS_MSOA", times[0])


def _changes(
    plan: Plan, task: Task, times: tuple[datetime, datetime], moved: bool, hold: Constraint | None
) -> dict[str, Change]:
    """Change a task's row. What it had before any schedule of ours goes into its undo note."""
    row, note = task.row, plan.notes.of(task.row)
    dates, slots, expected = _early_text(row), constraints.slots_text(row), row[_EXPECTED]
    if "dates" in note:
        dates = note["dates"].old if note["dates"].new == dates else UNKNOWN
    if "expected" in note and note["expected"].new == expected:
        expected = note["expected"].old
    if moved:
        _move(plan, task, *times)
        if expected:  # or Primavera would cut the duration to meet it
            row[_EXPECTED] = expected if dates == _early_text(row) else times[1]
    if hold:
        constraints.set_slots(row, constraints.held(constraints.dated(row), hold))
    changes = {
        "dates": Change(dates, _early_text(row)),
        "constraints": Change(slots, constraints.slots_text(row)),
        "expected": Change(expected, row[_EXPECTED]),
    }
    return {field: change for field, change in changes.items() if change.old != change.new}


def _early_text(row: Row) -> str:
    return ",".join(row[column] for column in _EARLY)


def _move(plan: Plan, task: Task, start: datetime, finish: datetime) -> None:
    """The planned dates of started work stay, as they do in Primavera."""
    row = task.row
    for columns in (_EARLY, _REMAINING) if task.under_way else (_EARLY, _REMAINING, _PLANNED):
        old = row.time(columns[0])
        for job in plan.assignments[row["task_id"]] if columns != _EARLY else ():
            if not job["act_end_date"]:
                _follow(plan, task, job, columns, old, (start, finish))
        row[columns[0]], row[columns[1]] = start, finish


def _follow(
    plan: Plan,
    task: Task,
    job: Row,
    columns: tuple[str, str],
    old_start: datetime | None,
    times: tuple[datetime, datetime],
) -> None:
    """An assignment keeps its length and its place within its task, as far as they fit."""
    first, last = map(job.time, columns)
    if first and last:
        calendar = plan.assignment_calendar(task.row, job)
        room = between(calendar, *times)
        length = min(max(between(calendar, first, last), 0), room)
        lag = min(max(between(calendar, old_start or first, first), 0), room - length)
        start = min(start_after(calendar, times[0], lag), times[1])
        job[columns[0]], job[columns[1]] = start, after(calendar, start, length)
