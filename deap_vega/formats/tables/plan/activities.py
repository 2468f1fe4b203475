"""Puts together the activities and phases, from what the other readers find."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from deap_vega.formats.tables.cells.words import as_flag
from deap_vega.formats.tables.columns.layouts import (
    ACTIVITIES,
    ASSIGNMENTS,
    ESTIMATES,
    LINKS,
    Layout,
)
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.plan.assignments import Assignments
from deap_vega.formats.tables.plan.calendars import check_calendar_column, named_calendar
from deap_vega.formats.tables.plan.constraints import Constraints
from deap_vega.formats.tables.plan.costs import check_phase_costs
from deap_vega.formats.tables.plan.durations import Durations
from deap_vega.formats.tables.plan.export_dates import ExportDates
from deap_vega.formats.tables.plan.left_out import leave_out
from deap_vega.formats.tables.plan.links import read_links
from deap_vega.formats.tables.plan.modes import read_modes
from deap_vega.formats.tables.plan.outline import read_outline
from deap_vega.formats.tables.plan.progress import Report
from deap_vega.formats.tables.plan.resources import Pool
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import Activity, InputError, Mode, Phase
from deap_vega.model.logic import cycles, peak_capacities, unusable
from deap_vega.model.values import Moment, Number


class Work(NamedTuple):
    tasks: Tasks
    activities: list[Activity]  # all of them only if no fault was recorded
    phases: list[Phase]
    status: Moment | None


def read_work(
    tables: Mapping[Layout, Table], pool: Pool, dates: ExportDates, status: Moment | None
) -> Work:
    table = tables[ACTIVITIES]
    tasks = Tasks(table)
    durations = Durations(tasks, dates)
    if ESTIMATES in tables:
        durations.read_sheet(tables[ESTIMATES])
    read_links(tasks, tables.get(LINKS))
    read_outline(tasks)
    assignments = Assignments(tasks, pool, tables.get(ASSIGNMENTS))
    leave_out(tasks)
    check_calendar_column(table)
    check_phase_costs(tasks)
    _restore_order(tasks)
    modes = read_modes(tasks, durations, assignments, pool)
    builder = _Builder(
        tasks, dates, Constraints(tasks, dates), Report(tasks, dates, durations, status)
    )
    activities = [own for task in modes if (own := builder.activity(task, modes[task]))]
    return Work(tasks, activities, _phases(tasks, assignments), builder.report.status)


def _restore_order(tasks: Tasks) -> None:
    """A row that a planner has added stays after the one above it."""
    table, places = tasks.table, {}
    if table.reading.format == 1:
        table.drop("position", harmless=False)
    place: Number = 0
    for task in tasks if table.has("position") else ():
        places[task] = place = table.optional(task.row, "position", table.values.count) or place
    if places:
        tasks.by_id = {task.id: task for task in sorted(places, key=places.__getitem__)}


def place_logic_faults(work: Work, pool: Pool) -> None:
    """Cycles and impossible demands, which the project refuses too, but without their cells."""
    tasks, table = work.tasks, work.tasks.table
    graph = {task.id: [link.predecessor for link in task.links] for task in tasks}
    for id, cause in cycles(graph):
        table.fault(tasks.by_id[id].row, next(iter(tasks.link_columns), 0), cause)
    peaks = peak_capacities(pool.resources.values())
    for activity in (activity for activity in work.activities if not activity.fixed):
        if why := unusable(activity.id, activity.open_modes, peaks):
            short = next(r for r, n in activity.modes[0].demands.items() if n > peaks.get(r, n))
            column = table.header.demands.get(short, "resources")
            table.fault(tasks.by_id[activity.id].row, column, why)


class _Builder(NamedTuple):
    tasks: Tasks
    dates: ExportDates
    constraints: Constraints
    report: Report

    def activity(self, task: Task, modes: list[Mode]) -> Activity | None:
        table, duration = self.tasks.table, modes[0].duration
        limits = self.constraints.limits(task, duration)
        try:
            return Activity(
                task.id,
                modes,
                task.links,
                name=task.name,
                phase=task.parent.id if task.parent else None,
                earliest_start=limits.earliest_start or 0,
                latest_finish=limits.latest_finish,
                due=limits.due,
                late_cost=limits.late_cost,
                pinned=limits.pinned,
                as_late_as_possible=limits.as_late_as_possible,
                progress=self.report.progress(task, duration),
                calendar=self.tasks.shared(
                    task, "calendar", partial(named_calendar, table.reading)
                ),
                ignore_resource_calendars=bool(
                    self.tasks.shared(task, "ignore resource calendars", as_flag)
                ),
                planned_start=self.dates.planned(task.row, "planned start"),
                planned_finish=self.dates.planned(task.row, "planned finish"),
            )
        except InputError as error:
            for cause in error.faults:
                table.fault(task.row, 0, cause)
            return None


def _phases(tasks: Tasks, assignments: Assignments) -> list[Phase]:
    own = [task for task in tasks if task.is_phase]
    for task in filter(assignments.any_for, own):
        words = "Assignments on these summary rows are not levelled or priced"
        tasks.table.reading.findings.warn(words, str(task))
    return [
        Phase(task.id, task.links, name=task.name, parent=task.parent.id if task.parent else None)
        for task in own
    ]
