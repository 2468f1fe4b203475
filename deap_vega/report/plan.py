"""A result's schedule with all that the outputs derive from it, each thing worked out once."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from deap_vega.analysis.drivers import finish_drivers
from deap_vega.analysis.usage import Usage, usages
from deap_vega.analysis.waits import Waits, waits
from deap_vega.model import Activity, Mode, Placement, Result
from deap_vega.model.timing import Span
from deap_vega.report.text.timeline import Timeline

# A deadline further off than this many makespans would squeeze a chart into its corner.
_FARTHEST_DEADLINE = 1.5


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

    @property
    def milestone(self) -> bool:
        return self.span.start == self.span.finish


class Plan:
    """A result that has a schedule. `deadline` is None unless a chart has room to show it.

    The makespan is in periods. All else that a chart shows is a time on the project's clock.
    """

    def __init__(self, result: Result) -> None:
        if result.schedule is None:
            raise ValueError(f"the result has no schedule to show: {result.reason}")
        self.result, self.project, self.schedule = result, result.project, result.schedule
        self.makespan = result.schedule.makespan
        self.modes = {placed.id: mode for placed, mode in self.schedule.modes(self.project)}
        self.spans = self.schedule.spans(self.project)
        self.finish = max(span.finish for span in self.spans.values())
        limit = result.goal.limit
        deadline = None if limit is None else self.project.clock.deadline(limit)
        near = deadline is not None and deadline <= self.finish * _FARTHEST_DEADLINE
        self.deadline = deadline if near else None
        self.timeline = Timeline.of_clock(self.project, max(self.finish, self.deadline or 0))

    @cached_property
    def usages(self) -> dict[str, Usage]:
        return usages(self.project, self.modes, self.spans)

    @cached_property
    def waits(self) -> Waits:
        return waits(self.project, self.modes, self.spans, self.usages)

    @cached_property
    def tasks(self) -> list[Task]:
        """Every activity, in order of start."""
        drivers, calendar = finish_drivers(self.waits, self.spans), self.project.calendar
        tasks = []
        for placed in self.schedule:
            id, mode = placed.id, self.modes[placed.id]
            dated = calendar is not None and self.timeline.calendar is not None
            days = placed.dates(calendar) if calendar and dated else (None, None)
            activity, cost = self.project.activity(id), self.project.mode_cost(mode)
            own = (placed, self.spans[id], days[0], days[1], cost, drivers.get(id, ""))
            tasks.append(Task(activity, mode, *own))
        return sorted(tasks, key=lambda task: (task.span.start, task.span.finish))
