"""A schedule's dates, and the constraints that hold them, put into the planner's own XML."""

from collections.abc import Mapping
from datetime import datetime

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import between, finish_after, start_after
from deap_vega.formats.planning.moves import Move
from deap_vega.formats.planning.msproject import constraints, records, shifting
from deap_vega.formats.planning.msproject.editing import Editor
from deap_vega.formats.planning.msproject.holds import microsoft_moves
from deap_vega.formats.planning.msproject.outline import Task
from deap_vega.formats.planning.msproject.plan import Plan
from deap_vega.formats.planning.msproject.records import duration_field, moment_field
from deap_vega.formats.planning.msproject.timing import Timing
from deap_vega.model import InputError, Project, Schedule
from deap_vega.model.shifts import DAY
from deap_vega.model.work_calendar import ALWAYS

Dates = tuple[datetime, datetime]


def write(project: Project, schedule: Schedule) -> bytes:
    assert project.source is not None
    plan = Plan(project.source.data, Findings())
    theirs = {task.id: timing.seconds for task, timing in plan.timings.items()}
    ours = {
        placed.id: mode.duration * (DAY if mode.elapsed else plan.period)
        for placed, mode in schedule.modes(project)
    }
    if ours != theirs:
        raise InputError("the activities or their durations are no longer those of the file")
    return _Writer(plan, project, microsoft_moves(project, schedule)).write()


class _Writer:
    def __init__(self, plan: Plan, project: Project, moves: Mapping[str, Move]) -> None:
        self._plan, self._project, self._moves = plan, project, moves
        self._editor = Editor(plan.file, plan.settings)
        self._dates: dict[Task, Dates] = {}
        self._moved: set[Task] = set()  # from the planner's own dates, with their summaries
        self._shifted: set[Task] = set()  # the same from those in the file
        self._shortened: set[str] = set()  # the ids of those that end before the schedule says
        for timing in plan.timings.values():
            self._settle(timing)

    def write(self) -> bytes:
        plan = self._plan
        for timing in plan.timings.values():
            self._task(timing)
        for task in reversed(plan.outline.summaries):
            self._summary(task, task.children)
        if self._shifted:
            outermost = [task for task in self._dates if task.parent is None]
            if plan.outline.top:
                self._summary(plan.outline.top, outermost)
            finish = max(finish for _, finish in self._dates.values())
            self._editor.update(plan.settings, {"FinishDate": moment_field(finish)})
        return self._editor.finish()

    def _settle(self, timing: Timing) -> None:
        task = timing.task
        move, start, finish = self._moves.get(task.id), task.start, task.finish
        activity = self._project.activity(task.id)
        stays = activity.pinned is not None and activity.pinned == start and finish
        if move and move.moved and not stays:
            start, finish = (start if activity.progress else None) or move.start, move.finish
            self._moved.update(task.lineage())
            if timing.mixed and not activity.progress:
                finish = self._own_hours_finish(timing, move)
        if start and finish:
            self._dates[task] = start, finish
            if (start, finish) != _stored(task):
                self._shifted.update(task.lineage())

    def _own_hours_finish(self, timing: Timing, move: Move) -> datetime:
        """MS Project lets each resource keep its own hours, and may need less than was reserved."""
        task = timing.task
        finishes = (
            finish_after(timing.calendar_of(own), move.start, timing.reach(own))
            for own in timing.assignments
            if own.at_work
        )
        finish = max(finishes)
        bound = any(link.to_finish for link in self._project.links[task.id])
        if bound or not move.start < finish < move.finish:
            return move.finish
        self._shortened.update(outer.id for outer in task.lineage())
        return finish

    def _task(self, timing: Timing) -> None:
        task, move = timing.task, self._moves.get(timing.task.id)
        values: dict[str, str] = {}
        if move and task in self._moved:
            values = _date_fields(self._dates[task])
            if task.started:
                values["Resume"] = moment_field(move.resume)
        free = self._moved and not self._project.activity(task.id).fixed
        if move and free:
            values |= self._hold(timing, move)
        self._editor.set_task(task, values)
        if task in self._shifted:
            self._derived(task)
        for assignment in timing.assignments:
            calendar = timing.calendar_of(assignment)
            if move and task in self._shifted:
                old, new = self._anchors(timing, move)
                shift = shifting.Shift(calendar, old, new, self._dates[task][1])
                shifting.move_assignment(self._editor, assignment, shift)
            elif self._moved:
                shifting.drop_stale_work(self._editor, assignment, calendar)

    def _anchors(self, timing: Timing, move: Move) -> Dates:
        """Where its remaining work begins in the file, and where it is to begin."""
        task = timing.task
        start, finish = self._dates[task]
        stored_start, stored_finish = _stored(task)
        if not task.started:
            return stored_start or start, start
        left = between(timing.calendar, move.resume, finish)
        return start_after(timing.calendar, stored_finish or finish, -left), move.resume

    def _hold(self, timing: Timing, move: Move) -> dict[str, str]:
        """An old delay would add to the constraint, and a no-later-than date could overrule it."""
        task = timing.task
        values = {"LevelingDelay": "0"} if task.number("LevelingDelay") else {}
        limit = constraints.no_later_than(timing)
        # Versions of MS Project differ on these, so nothing is left to them.
        doubtful = timing.mixed or any(
            outer in self._plan.links.bridged or outer in self._plan.links.floors
            for outer in task.lineage()
        )
        overruled = task.constraint == records.ALAP or (limit and move.finish > limit)
        links = (link for outer in task.lineage() for link in self._plan.links.of[outer])
        held = move.held or any(link.predecessor in self._shortened for link in links)
        if held or overruled or (doubtful and task in self._moved):
            values["ConstraintType"] = str(records.START_NO_EARLIER)
            values["ConstraintDate"] = moment_field(self._dates[task][0])
            if limit and not task.moment("Deadline"):
                values["Deadline"] = moment_field(limit)
        return values

    def _summary(self, task: Task, children: list[Task]) -> None:
        """A manual one keeps the room that the planner gave it at its end."""
        spans = [self._dates[child] for child in children if child in self._dates]
        manual, start, finish = task.flag("Manual"), task.start, task.finish
        changed = self._moved if manual else self._shifted
        if spans and (not (start and finish) or any(child in changed for child in children)):
            last = max(finish for _, finish in spans)
            start = min(start for start, _ in spans)
            finish = max(last, finish or last) if manual else last
        if not (start and finish):
            return
        self._dates[task] = start, finish
        if self._shifted and (start, finish) != _stored(task):
            own = _date_fields((start, finish))
            self._editor.set_task(task, own, noted=manual)
            self._derived(task)
            self._summary_duration(task)
            for assignment in self._plan.assignments[task]:
                shifting.stretch_assignment(self._editor, assignment, start, finish)

    def _summary_duration(self, task: Task) -> None:
        calendar = ALWAYS if task.elapsed("DurationFormat") else self._plan.calendars.project
        seconds = max(between(calendar, *self._dates[task]), 0)
        left = max(seconds - (task.seconds("ActualDuration") or 0), 0)
        values = {"Duration": seconds, "ManualDuration": seconds, "RemainingDuration": left}
        self._editor.update(task, {tag: duration_field(own) for tag, own in values.items()})

    def _derived(self, task: Task) -> None:
        """The dates that follow its start and finish. MS Project works out the late ones anew."""
        values: dict[str, datetime] = {}
        for end, moment in zip(("Start", "Finish"), self._dates[task], strict=True):
            values |= {f"Early{end}": moment, f"Manual{end}": moment}
            values[f"Late{end}"] = max(moment, task.moment(f"Late{end}") or moment)
        self._editor.update(task, {tag: moment_field(moment) for tag, moment in values.items()})


def _stored(task: Task) -> tuple[datetime | None, datetime | None]:
    return task.stored.moment("Start"), task.stored.moment("Finish")


def _date_fields(dates: Dates) -> dict[str, str]:
    return {"Start": moment_field(dates[0]), "Finish": moment_field(dates[1])}
