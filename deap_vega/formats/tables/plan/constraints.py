"""When an activity may or must happen: by our own columns, or by a tool's type and date."""

from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.words import as_choice, as_flag, key
from deap_vega.formats.tables.plan.export_dates import ExportDates
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model.values import Moment, Number

COLUMNS = (
    *("earliest start", "latest finish", "soft deadline", "late cost", "pinned start"),
    *("as late as possible", "constraint type", "second constraint type", "task mode", "priority"),
)
# What each type of constraint sets, and whether its date is a finish.
_TYPES = {
    "start no earlier than": (("earliest_start",), False),
    "finish no earlier than": (("earliest_start",), True),
    "start no later than": (("due",), False),
    "finish no later than": (("due",), True),
    "must start on": (("pinned",), False),
    "must finish on": (("pinned",), True),
    "start on": (("earliest_start", "due"), False),
    "finish on": (("earliest_start", "due"), True),
}
_NEVER_LEVELLED = "1000"  # MS Project's highest priority


@dataclass
class Limits:
    earliest_start: Moment | None = None
    latest_finish: Moment | None = None
    due: Moment | None = None
    late_cost: Decimal | None = None
    pinned: Moment | None = None
    as_late_as_possible: bool = False


class Constraints:
    def __init__(self, tasks: Tasks, dates: ExportDates) -> None:
        self._tasks, self._table, self._dates = tasks, tasks.table, dates
        self._of_phase: dict[Task, Limits] = {}
        table = tasks.table
        if not table.has("planned start"):
            table.drop("task mode", "priority")
        elif key(table.title("latest finish")) != "latestfinish":
            table.rename("latest finish", "soft deadline")  # as deadlines are in planning tools
        if not table.has("latest finish", "soft deadline", "constraint type"):
            table.drop("late cost", harmless=False)
        for prefix in ("", "second "):
            if not table.has(f"{prefix}constraint type"):
                table.drop(f"{prefix}constraint date", harmless=False)
        self._any = table.has(*COLUMNS)

    def limits(self, task: Task, duration: Number) -> Limits:
        """Its own, within those of the phases around it."""
        if not self._any:
            return Limits()
        limits, phase, seen = self._own(task, duration), task.parent, set()
        while phase and phase not in seen:
            seen.add(phase)
            if phase not in self._of_phase:
                self._of_phase[phase] = self._own(phase, 0)
            outer = self._of_phase[phase]
            for name in ("earliest_start", "latest_finish", "due"):
                self._tighten(limits, name, getattr(outer, name))
            phase = phase.parent
        return limits

    def _own(self, task: Task, duration: Number) -> Limits:
        table, values, shared = self._table, self._table.values, partial(self._tasks.shared, task)
        rate = partial(values.cents_per_period, unit=table.unit("late cost"))
        limits = Limits(
            shared("earliest start", partial(values.start, unit=table.unit("earliest start"))),
            shared("latest finish", partial(values.finish, unit=table.unit("latest finish"))),
            shared("soft deadline", partial(self._dates.moment, finish=True)),
            pinned=shared("pinned start", self._dates.moment),
            as_late_as_possible=bool(shared("as late as possible", as_flag)),
        )
        for prefix in ("", "second "):
            self._constrain(task, prefix, duration, limits)
        manual = vocabulary.says(table.cell(task.row, "task mode"), "manual")
        if manual or str(table.cell(task.row, "priority")) == _NEVER_LEVELLED:
            limits.pinned = self._dates.exact(task.row, "planned start")
        cost = shared("late cost", rate)
        if cost is not None and limits.due is None:
            limits.due, limits.latest_finish = limits.latest_finish, None
        limits.late_cost = None if limits.due is None else cost
        return limits

    def _constrain(self, task: Task, prefix: str, duration: Number, limits: Limits) -> None:
        table, dates = self._table, self._dates
        kind = table.optional(
            task.row, f"{prefix}constraint type", partial(as_choice, "constraints")
        )
        limits.as_late_as_possible |= kind == "as late as possible"
        if kind not in _TYPES:
            return
        names, finish = _TYPES[kind]
        column = f"{prefix}constraint date"
        if not table.filled(task.row, column):
            table.reading.findings.warn(
                "These constraints have no date, and are not used", str(task)
            )
        moment = table.optional(task.row, column, partial(dates.moment, finish=finish))
        for name in names if moment is not None else ():
            own = moment
            if finish != (name == "due"):  # the date is for the other end of the activity
                shift = -duration if finish else duration
                own = max(dates.period(moment or 0, finish) + shift, 0)
            self._tighten(limits, name, own)

    def _tighten(self, limits: Limits, name: str, moment: Moment | None) -> None:
        given = [own for own in (getattr(limits, name), moment) if own is not None]
        finish = name in ("due", "latest_finish")
        tightest = min if finish else max
        setattr(
            limits,
            name,
            tightest(given, key=partial(self._dates.period, finish=finish), default=None),
        )
