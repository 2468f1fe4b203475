"""A GanttProject file as a project."""

from collections import defaultdict
from datetime import date, datetime, time

from deap_vega.formats.files import quote
from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.ganttproject.calendar import read_calendar
from deap_vega.formats.planning.ganttproject.plan import Plan, Task
from deap_vega.formats.planning.ganttproject.resources import Resources
from deap_vega.formats.planning.request import Candidate, Request, choose_project
from deap_vega.model import Activity, InputError, Link, Phase, Progress, Project
from deap_vega.model.source import Source
from deap_vega.model.values import Number

_KINDS = {"1": "SS", "2": "FS", "3": "FF", "4": "SF", "": "FS"}
_LONGEST_DAYS = 100_000


def read(data: bytes, request: Request) -> Project:
    plan, findings = Plan(data), Findings()
    name = plan.root.attributes.get("name", "").strip() or request.name
    choose_project([Candidate(len(plan.tasks), [name])], request.project, findings)
    if not plan.tasks:
        raise InputError("the project has no tasks")
    tasks = _Tasks(plan, findings, request.status_date)
    activities = [tasks.activity(task) for task in plan.tasks.values() if not task.children]
    phases = [tasks.phase(task) for task in plan.tasks.values() if task.children]
    _report_unused(plan, findings)
    return findings.build(
        activities,
        tasks.resources.available_from(tasks.calendar.start),
        name=name,
        calendar=tasks.calendar,
        phases=phases,
        status_date=request.status_date,
        source=Source(".gan", data),
    )


class _Tasks:
    def __init__(self, plan: Plan, findings: Findings, status_date: date | None) -> None:
        self._plan, self._findings, self._status_date = plan, findings, status_date
        days = {id: task.fields.day("start") for id, task in plan.tasks.items()}
        starts = [day for id, day in days.items() if not plan.tasks[id].children]
        self.calendar = read_calendar(plan, min(starts), max(starts), findings)
        self.resources = Resources(plan, findings)
        self._driven, self._links = plan.driven(), self._read_links()
        self._spans: dict[str, tuple[Number, Number]] = {}
        for task in reversed(plan.tasks.values()):  # so that a summary comes after its parts
            self._spans[task.id] = self._span(task)

    def activity(self, task: Task) -> Activity:
        start, finish = self._spans[task.id]
        first = self.calendar.day(start)
        progress = self._progress(task, start, finish)
        placed = task.id not in self._driven and start > self._linked_start(task)
        earliest = [day for day in (task.earliest_start, first if placed else None) if day]
        return Activity(
            task.id,
            [self.resources.mode(task, int(finish - start))],
            self._links[task.id],
            name=task.fields["name"],
            earliest_start=max(earliest) if earliest and not progress else 0,
            phase=task.parent.id if task.parent else None,
            progress=progress,
            planned_start=first,
            planned_finish=self.calendar.last_day(finish) if finish > start else None,
        )

    def phase(self, task: Task) -> Phase:
        if task.earliest_start:
            self._findings.warn("Earliest starts of summary tasks are not used", task.label)
        typed = task.fields["cost-calculated"] == "false"
        if typed and task.fields.number("cost-manual-value", signed=True):
            self._findings.leave_out("costs typed on summary tasks", task.label)
        parent = task.parent.id if task.parent else None
        return Phase(task.id, self._links[task.id], name=task.fields["name"], parent=parent)

    def _read_links(self) -> dict[str, list[Link]]:
        links = defaultdict(list)
        for task in self._plan.tasks.values():
            for link in self._plan.links(task):
                if link["type"] not in _KINDS:
                    raise link.fault(f"the type {quote(link['type'])} is not known")
                if link["id"] not in self._plan.tasks:
                    words = "Links from these tasks lead to a task that is not in the file"
                    self._findings.warn(words, task.label)
                lag = link.whole("difference", _LONGEST_DAYS, signed=True)
                links[link["id"]].append(Link(task.id, _KINDS[link["type"]], lag))
        return links

    def _span(self, task: Task) -> tuple[Number, Number]:
        """The file's own periods. In files before version 2.6, a milestone takes its day."""
        if task.children:
            starts, finishes = zip(*(self._spans[child.id] for child in task.children), strict=True)
            return min(starts), max(finishes)
        start = self.calendar.start_period(task.fields.day("start"))
        empty = self._plan.task_list.attributes.get("empty-milestones") == "true"
        if empty and task.fields["meeting"] == "true":
            return start, start
        if not task.fields["duration"]:
            raise task.fields.fault("it has no duration")
        return start, start + task.fields.whole("duration", _LONGEST_DAYS)

    def _linked_start(self, task: Task) -> Number:
        """Where its links, and those of its summaries, would let it start in the file."""
        start, finish = self._spans[task.id]
        earliest: Number = 0
        part: Task | None = task
        while part is not None:
            for link in self._links[part.id]:
                source = self._spans[link.predecessor][not link.from_start]
                earliest = max(earliest, source + link.lag - (finish - start) * link.to_finish)
            part = part.parent
        return earliest

    def _progress(self, task: Task, start: Number, finish: Number) -> Progress | None:
        """Only whole days count as done. With no status date, the rest stays where it is."""
        percent, calendar = task.fields.number("complete"), self.calendar
        first = calendar.day(start)
        if percent >= 100:
            morning = datetime.combine(first, time.min)
            return Progress(first, calendar.last_day(finish) if finish > start else morning)
        if not percent or finish == start:
            return None
        done = (finish - start) * percent // 100
        resume = None if self._status_date else calendar.day(start + done)
        return Progress(first, remaining=finish - start - done, resume=resume)


def _report_unused(plan: Plan, findings: Findings) -> None:
    for task in plan.tasks.values():
        if task.fields["priority"] not in ("", "1"):
            findings.leave_out("priorities", task.label)
        if (notes := task.fields.element.find("notes")) and notes.text.strip():
            findings.leave_out("notes", task.label)
    for column in (column.attributes for column in plan.columns):
        if column.get("type") == "custom" and column.get("id") != plan.note_column:
            findings.leave_out("custom columns", column.get("name", ""))
    for what, path in (("baselines", "previous previous-tasks"), ("roles", "roles role")):
        if names := [fields["name"] for fields in plan.fields(*path.split())]:
            findings.leave_out(what, *names)
