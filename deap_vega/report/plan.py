"""A result's schedule with all that the outputs derive from it, each thing worked out once."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from deap_vega.analysis.changes import Dates, dates_before, dates_of, shifts
from deap_vega.analysis.drivers import finish_drivers
from deap_vega.analysis.total_float import total_floats
from deap_vega.analysis.usage import Usage, usages
from deap_vega.analysis.waits import Node, Release, Waits, wait_words, waits
from deap_vega.model import (
    Activity,
    InputError,
    Mode,
    Objective,
    Placement,
    Project,
    Result,
    Schedule,
)
from deap_vega.model.timing import Span
from deap_vega.model.values import Number
from deap_vega.report.text.timeline import Timeline

# A date further off than this many makespans would squeeze a chart into its corner.
_FARTHEST_DEADLINE, _FARTHEST_DUE = 1.5, 1.2


class Task(NamedTuple):
    """An activity as scheduled. `waits_for` is empty unless it drives the finish."""

    activity: Activity
    mode: Mode
    placed: Placement
    span: Span
    first_day: date | None
    last_day: date | None
    cost: Decimal
    waits_for: str

    @property
    def choice(self) -> str:
        """The mode's name, unless it says nothing: the only mode, and unnamed."""
        return "" if len(self.activity.modes) == 1 and self.mode.name == "1" else self.mode.name


class Plan:
    """A result that has a schedule. `deadline` is None unless a chart has room to show it.

    The makespan is in periods. All that a chart shows is a time on the project's clock.
    """

    def __init__(self, result: Result) -> None:
        if result.schedule is None:
            raise ValueError(f"the result has no schedule to show: {result.reason}")
        self.result, self.project, self.schedule = result, result.project, result.schedule
        self.makespan = result.schedule.makespan
        self.after = dates_of(self.project, self.schedule)
        self.modes, self.spans, self.finish = self.after.modes, self.after.spans, self.after.finish
        limit = result.goal.limit
        deadline = None if limit is None else self.project.clock.deadline(limit)
        near = deadline is not None and deadline <= self.finish * _FARTHEST_DEADLINE
        self.deadline = deadline if near else None
        self.dues = {t.id: t.time for t in self.project.targets if t.successor is None}

    @classmethod
    def of(cls, shown: Result | Schedule, project: Project | None) -> "Plan":
        """For a result, or for a bare schedule of a project, which need not be a valid one."""
        if isinstance(shown, Result):
            return cls(shown)
        if project is None:
            raise InputError("to show a schedule, give its project too: project=...")
        if {placed.id for placed in shown} != {activity.id for activity in project.activities}:
            raise InputError("the schedule does not have the same activities as the project")
        goal = Objective.of(project)
        return cls(Result(project=project, goal=goal, status="unknown", schedule=shown))

    @cached_property
    def before(self) -> Dates | None:
        """The plan before levelling, if it is a levelled one."""
        return dates_before(self.project)

    @cached_property
    def shifts(self) -> dict[str, Number]:
        return shifts(self.before, self.after) if self.before else {}

    @cached_property
    def timeline(self) -> Timeline:
        dues = (time for time in self.dues.values() if time <= self.finish * _FARTHEST_DUE)
        end = max(self.finish, (self.before or self.after).finish, self.deadline or 0, *dues)
        return Timeline.of_clock(self.project, end)

    @cached_property
    def usages(self) -> dict[str, Usage]:
        return usages(self.project, self.modes, self.spans)

    @cached_property
    def usages_before(self) -> dict[str, Usage]:
        """Of the resources that were overloaded."""
        if not self.before or not self.before.overloaded:
            return {}
        every = usages(self.project, self.before.modes, self.before.spans)
        return {name: every[name] for name in self.before.overloaded}

    @cached_property
    def waits(self) -> Waits:
        return waits(self.project, self.modes, self.spans, self.usages)

    @cached_property
    def floats(self) -> dict[str, Number]:
        return total_floats(self.project, self.modes, self.spans)

    @cached_property
    def tasks(self) -> list[Task]:
        """Every activity, in order of start."""
        drivers, tasks = finish_drivers(self.waits, self.spans), []
        for placed in self.schedule:
            id, mode = placed.id, self.modes[placed.id]
            activity, cost = self.project.activity(id), self.project.mode_cost(mode)
            own = (placed, self.spans[id], *self.days(placed), cost, drivers.get(id, ""))
            tasks.append(Task(activity, mode, *own))
        return sorted(tasks, key=lambda task: (task.span.start, task.span.finish))

    def days(self, placed: Placement) -> tuple[date | None, date | None]:
        calendar = self.timeline.calendar and self.project.calendar
        return placed.dates(calendar) if calendar else (None, None)

    def ends(self, placed: Placement) -> tuple[date | Number, date | Number]:
        """A start and a finish as a reader wants them: as days if there are any."""
        first, last = self.days(placed)
        return first or placed.start, last or placed.finish

    def label(self, id: str) -> str:
        name = self.project.activity(id).name
        return id if name in ("", id) else f"{id} ({name})"

    def reason(self, id: str) -> str:
        """All that an unfinished activity waits for, with the names of other activities.

        A resource from those that it is linked to anyway goes without saying.
        """
        activity = self.project.activity(id)
        if not self.waits[id] and activity.as_late_as_possible:
            return "nothing: it is as late as possible"
        if not self.waits[id] and activity.planned_start is not None and id not in self.shifts:
            return "nothing: it keeps its planned start"
        linked = {cause.activity for cause in self.waits[id]}

        def adds(node: Node) -> bool:
            holders = self.waits[node] if isinstance(node, Release) else None
            return holders is None or any(holder.activity not in linked for holder in holders)

        return wait_words(self.waits, id, adds, self.label)
