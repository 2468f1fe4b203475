"""Links, and what they mean in Primavera once work has begun.

Under retained logic, the rest of a started activity waits for its predecessors, and an activity
that finished out of sequence passes on the links that it did not wait for. By default, a link
from the start of an activity under way counts from where its remaining work begins.
"""

from collections import defaultdict
from datetime import datetime
from graphlib import TopologicalSorter
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.planning.calendars import after, between, next_start
from deap_vega.formats.planning.primavera.constraints import is_as_late
from deap_vega.formats.planning.primavera.plan import START_MILESTONE, Plan, Task, seconds
from deap_vega.formats.planning.primavera.tables import Row
from deap_vega.model import InputError, Link, WorkCalendar
from deap_vega.model.activities import LINK_KINDS
from deap_vega.model.logic import cycles
from deap_vega.model.shifts import DAY
from deap_vega.model.values import Number, ratio
from deap_vega.model.work_calendar import ALWAYS


class Relation(NamedTuple):
    """A link from the task with this id. Its lag is in seconds of its calendar."""

    source: str
    kind: str
    lag: Number
    calendar: WorkCalendar


class Logic:
    """By activity id: its links, and what else its remaining work must wait for.

    A started activity is `waiting` if that depends on work that the solver may move. Otherwise it
    goes on at `resume`. A start milestone waits for its own calendar, which matters if it is
    `opening` work in another.
    """

    def __init__(self, plan: Plan, data_date: datetime) -> None:
        self._plan, self._data_date = plan, data_date
        self._tasks = {task.id: task for task in plan.tasks.values()}
        self._relations: dict[str, list[Relation]] = {id: [] for id in self._tasks}
        self.floors: dict[str, list[datetime]] = defaultdict(list)
        self.resume: dict[str, datetime] = {}
        self.waiting: set[str] = set()
        self.opening: set[str] = set()
        self._others = {row["task_id"]: row for row in plan.tables["TASK"]}
        for row in plan.tables["TASKPRED"]:
            self._read(row)
        graph = {id: [one.source for one in own] for id, own in self._relations.items()}
        if faults := [cause for _, cause in cycles(graph)]:
            raise InputError(*faults)
        for id in TopologicalSorter(graph).static_order():
            self._settle(self._tasks[id])

    def links(self, task: Task) -> list[Link]:
        return [self._link(relation, task) for relation in self._relations[task.id]]

    def _link(self, relation: Relation, task: Task) -> Link:
        source, kind, lag, calendar = relation
        milestone = self._tasks[source]
        # One that is as late as possible slides up to its successors, even within a pause.
        if not lag and self._opens(relation, task) and not is_as_late(milestone.row):
            return Link(source, kind, calendar=milestone.calendar)
        if calendar is ALWAYS:
            return Link(source, kind, ratio(lag, DAY), elapsed=True)
        own = None if not lag or calendar == self._plan.calendar else calendar
        return Link(source, kind, self._plan.periods(lag), calendar=own)

    def _read(self, row: Row) -> None:
        plan, before, key = self._plan, row["pred_task_id"], row["task_id"]
        if key not in plan.rows:
            if before in plan.rows:
                words = "Tasks of other projects follow these tasks, and are not moved with them"
                plan.findings.warn(words, plan.ids[before])
            elif row["proj_id"] == plan.project["proj_id"]:
                plan.findings.warn("Links join tasks that are not in the file, and are not used")
            return
        kind = row["pred_type"].removeprefix("PR_").rstrip("1")
        if kind not in LINK_KINDS:
            raise row.fault(f"the link to {plan.ids[key]} has the unknown type {quote(kind)}")
        if key not in plan.tasks or (before in plan.rows and before not in plan.tasks):
            return  # the links of a level of effort only give it its dates
        task, lag = plan.tasks[key], seconds(row, "lag_hr_cnt")
        calendar = self._lag_calendar(self._others.get(before, task.row), task.row)
        if before in plan.tasks:
            self._relations[task.id].append(Relation(plan.ids[before], kind, lag, calendar))
        elif not task.actual_finish:
            self._outside(task, Relation(before, kind, lag, calendar))

    def _lag_calendar(self, predecessor: Row, successor: Row) -> WorkCalendar:
        plan = self._plan
        rule = plan.option("sched_calendar_on_relationship_lag", "rcal_Predecessor")
        owners = {"rcal_Successor": successor, "rcal_ProjDefault": plan.project}
        if rule == "rcal_24Hour":
            return ALWAYS
        return plan.calendar_of(owners.get(rule, predecessor)) or plan.calendar

    def _outside(self, task: Task, relation: Relation) -> None:
        """A predecessor in another project stays where the file has it."""
        findings, row = self._plan.findings, self._others.get(relation.source)
        end = "start" if relation.kind[0] == "S" else "end"
        columns = (f"act_{end}_date", f"re{end}_date", f"early_{end}_date", f"target_{end}_date")
        time = row and next(filter(None, map(row.time, columns)), None)
        if self._plan.option("sched_outer_depend_type", "SD_Both") == "SD_None":
            findings.leave_out("links from other projects, as the file's options ask", task.id)
        elif time:
            findings.warn("These tasks follow other projects, whose dates are kept", task.id)
            self.floors[task.id].append(_earliest(task, relation, time))
        else:
            findings.warn("These tasks follow a task that is not in the file", task.id)

    def _settle(self, task: Task) -> None:
        """Its predecessors are settled already."""
        plan, own = self._plan, self._relations[task.id]
        override = plan.option("sched_progress_override", "N") == "Y"
        if not override and plan.option("sched_retained_logic", "Y") == "Y":
            own += [passed for one in own for passed in self._passed_on(one)]
        own[:] = dict.fromkeys(own)
        if task.actual_finish:
            return
        for relation in [one for one in own if self._finished_ahead(one)]:
            words = "These tasks finished after the data date, which their links count from"
            plan.findings.warn(words, relation.source)
            own.remove(relation)
            self.floors[task.id].append(_earliest(task, relation, self._data_date))
        self.opening |= {one.source for one in own if self._opens(one, task)}
        if plan.option("sched_outer_depend_type", "SD_Both") != "SD_None":
            self.floors[task.id] += filter(None, [task.row.time("external_early_start_date")])
        from_remaining = plan.option("sched_lag_early_start_flag", "Y") == "Y"
        for relation in list(own) if from_remaining and not (task.under_way and override) else ():
            self._from_remaining_start(task, relation)
        if task.actual_start:
            self._resume(task, task.actual_start, override)

    def _opens(self, relation: Relation, successor: Task) -> bool:
        source = self._tasks[relation.source]
        unstarted = source.row["task_type"] == START_MILESTONE and not source.actual_start
        return unstarted and source.calendar != successor.calendar

    def _finished_ahead(self, relation: Relation) -> bool:
        finish = self._tasks[relation.source].actual_finish
        return relation.kind[0] == "F" and finish is not None and finish > self._data_date

    def _passed_on(self, relation: Relation) -> list[Relation]:
        """The links from unfinished work into a finished predecessor, as links past it."""
        middle = self._tasks[relation.source]
        if not middle.actual_start or not middle.actual_finish:
            return []
        since = middle.actual_start if relation.kind[0] == "S" else middle.actual_finish
        rest = self._rest_of_lag(relation, since, self._data_date)
        return [
            Relation(source, kind[0] + relation.kind[1], lag + rest, calendar)
            for source, kind, lag, own in self._relations[middle.id]
            if not self._tasks[source].actual_finish
            for calendar in [relation.calendar if rest else own]
        ]

    def _from_remaining_start(self, task: Task, relation: Relation) -> None:
        """The model counts from the actual start, so what Primavera asks beyond that is added."""
        source = self._tasks[relation.source]
        if relation.kind[0] != "S" or not source.actual_start or source.actual_finish:
            return
        stopped = min(source.row.time("suspend_date") or self._data_date, self._data_date)
        resumed = min(source.row.time("resume_date") or self._data_date, self._data_date)
        rest = self._rest_of_lag(relation, source.actual_start, stopped)
        rest = self._rest_of_lag(
            relation._replace(lag=rest), max(resumed, stopped), self._data_date
        )
        if source.id in self.waiting:
            kind, lag = "F" + relation.kind[1], rest - source.remaining
            self._relations[task.id].append(Relation(source.id, kind, lag, source.calendar))
        else:
            time = _earliest(task, relation._replace(lag=rest), self.resume[source.id])
            self.floors[task.id].append(time)

    @staticmethod
    def _rest_of_lag(relation: Relation, first: datetime, last: datetime) -> Number:
        return max(relation.lag - max(between(relation.calendar, first, last), 0), 0)

    def _resume(self, task: Task, start: datetime, override: bool) -> None:
        times = [self._data_date, start, *filter(None, [task.row.time("resume_date")])]
        if task.row["suspend_date"] and not task.row["resume_date"]:
            words = "These tasks are suspended with no resume date, and go on at the data date"
            self._plan.findings.warn(words, task.id)
        for relation in () if override else self._relations[task.id]:
            if time := self._known_end(relation):
                times.append(_earliest(task, relation, time))
            else:
                self.waiting.add(task.id)
        floors = () if override else self.floors[task.id]
        self.resume[task.id] = next_start(
            task.calendar, max([*times, *floors, *task.bounds.earliest_starts])
        )

    def _known_end(self, relation: Relation) -> datetime | None:
        """The time that a link counts from, unless the solver may move it."""
        source = self._tasks[relation.source]
        if relation.kind[0] == "S" or not source.under_way:
            return source.actual_start if relation.kind[0] == "S" else source.actual_finish
        if source.id in self.waiting:
            return None
        return after(source.calendar, self.resume[source.id], source.remaining)


def _earliest(task: Task, relation: Relation, time: datetime) -> datetime:
    """When a task's remaining work may begin, if a link counts from this time."""
    end = after(relation.calendar, time, relation.lag)
    return after(task.calendar, end, -task.remaining) if relation.kind[1] == "F" else end
