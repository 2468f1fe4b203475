"""A result's schedule with all that the outputs derive from it, each thing worked out once."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from deap_vega.analysis.drivers import finish_drivers
from deap_vega.analysis.usage import Usage, usages
from deap_vega.model import Activity, Mode, Result
from deap_vega.report.text.timeline import Timeline

# A deadline further off than this many makespans would squeeze a chart into its corner.
_FARTHEST_DEADLINE = 1.5


class Task(NamedTuple):
    """An activity as scheduled. `waits_for` is empty unless it drives the finish."""

    activity: Activity
    mode: Mode
    start: int
    finish: int
    first_day: date | None
    last_day: date | None
    cost: Decimal
    waits_for: str

    @property
    def choice(self) -> str:
        """The mode's name, unless it says nothing: the only mode, and unnamed."""
        return "" if len(self.activity.modes) == 1 and self.mode.name == "1" else self.mode.name


class Plan:
    """A result that has a schedule. `deadline` is None unless a chart has room to show it."""

    def __init__(self, result: Result) -> None:
        if result.schedule is None:
            raise ValueError(f"the result has no schedule to show: {result.reason}")
        self.result, self.project, self.schedule = result, result.project, result.schedule
        self.makespan = result.schedule.makespan
        deadline = result.goal.deadline
        near = deadline is not None and deadline <= self.makespan * _FARTHEST_DEADLINE
        self.deadline = deadline if near else None
        self.timeline = Timeline(self.project.calendar, max(self.makespan, self.deadline or 0))

    @cached_property
    def usages(self) -> dict[str, Usage]:
        return usages(self.project, self.schedule)

    @cached_property
    def tasks(self) -> list[Task]:
        """Every activity, in order of start."""
        drivers = finish_drivers(self.project, self.schedule, self.usages)
        tasks = []
        for placed, mode in self.schedule.modes(self.project):
            activity, cost = self.project.activity(placed.id), self.project.mode_cost(mode)
            start, finish, waits_for = placed.start, placed.finish, drivers.get(placed.id, "")
            first, last = self.timeline.dates(start, finish)
            tasks.append(Task(activity, mode, start, finish, first, last, cost, waits_for))
        return sorted(tasks, key=lambda task: (task.start, task.finish))
