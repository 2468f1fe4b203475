"""Primavera's activities as the model's."""

from datetime import datetime

from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.calendars import next_start
from deap_vega.formats.planning.primavera import constraints
from deap_vega.formats.planning.primavera.logic import Logic
from deap_vega.formats.planning.primavera.notes import UNKNOWN
from deap_vega.formats.planning.primavera.plan import Plan, Task
from deap_vega.formats.planning.primavera.tables import parse_time
from deap_vega.model import Activity, Mode, Phase, Progress

Dates = tuple[datetime | None, datetime | None]


class Activities:
    def __init__(self, plan: Plan, start: datetime, data_date: datetime) -> None:
        self._plan, self._data_date, self._begin = plan, data_date, max(start, data_date)
        self._logic, self._planned = Logic(plan, data_date), _planned_dates(plan)
        self._links = {task.id: self._logic.links(task) for task in plan.tasks.values()}
        # The rest finish no later than these, so a late plan is not blamed on every activity.
        links = (link for own in self._links.values() for link in own)
        self._last = self._links.keys() - {k.predecessor for k in links if not k.from_start}
        self._must_finish = plan.project.time("plan_end_date")

    def activity(self, task: Task, mode: Mode, phase: Phase | None) -> Activity:
        _, dues, pinned = task.bounds
        last = task.id in self._last and not task.actual_finish
        return Activity(
            task.id,
            [mode],
            self._links[task.id],
            name=self._plan.names(task.row["task_name"]),
            earliest_start=self._earliest_start(task) or 0,
            phase=phase.id if phase else None,
            calendar=None if task.calendar == self._plan.calendar else task.calendar,
            due=rulings.due(*dues, self._must_finish if last else None),
            pinned=max(pinned, self._data_date) if pinned else None,
            progress=self._progress(task),
            as_late_as_possible=constraints.is_as_late(task.row) and not task.actual_start,
            planned_start=self._planned[task.id][0],
            planned_finish=self._planned[task.id][1],
        )

    def _earliest_start(self, task: Task) -> datetime | None:
        """The planner's own constraints, and whatever else asks for more than the data date."""
        if task.actual_start:
            return None
        at_once = next_start(task.calendar, self._data_date)
        floors = (time for time in self._logic.floors[task.id] if time > at_once)
        earliest = max([*task.bounds.earliest_starts, *floors], default=None)
        if task.id in self._logic.opening:
            return next_start(task.calendar, max(earliest or self._begin, self._begin))
        return earliest

    def _progress(self, task: Task) -> Progress | None:
        if task.actual_start is None:
            return None
        if task.actual_finish is not None:
            return Progress(task.actual_start, task.actual_finish)
        resume = self._logic.resume[task.id]
        at_once = next_start(task.calendar, self._data_date) if task.remaining else self._data_date
        return Progress(
            task.actual_start,
            remaining=self._plan.periods(task.remaining),
            resume=resume if resume > at_once else None,
            retained_logic=task.id in self._logic.waiting,
        )


def _planned_dates(plan: Plan) -> dict[str, Dates]:
    """Primavera's levelling moves only the remaining dates, so the early ones are compared with.

    They are those from before any schedule of ours, unless the planner has moved on since.
    """
    planned: dict[str, Dates] = {}
    for task in plan.tasks.values():
        first, last = task.row.time("early_start_date"), task.row.time("early_end_date")
        if change := plan.notes.of(task.row).get("dates"):
            if change.old == UNKNOWN or _dates(change.new) != (first, last):
                plan.findings.leave_out("the file's dates, which changed after it was levelled")
                return dict.fromkeys(plan.ids.values(), (None, None))
            first, last = _dates(change.old)
        planned[task.id] = (
            None if task.actual_start else first,
            None if task.actual_finish else last,
        )
    return planned


def _dates(text: str) -> Dates:
    first, _, last = text.partition(",")
    return parse_time(first), parse_time(last)
