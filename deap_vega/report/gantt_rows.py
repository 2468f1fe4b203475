"""What a Gantt chart shows, for the page and the figure alike: its rows, and the marks on each."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from deap_vega.analysis.outline_order import outline_order
from deap_vega.analysis.pauses import pauses
from deap_vega.model import Activity, Phase, Project
from deap_vega.model.timing import Span
from deap_vega.model.values import Number
from deap_vega.report.plan import Plan, Task

# The kinds of mark in the order of a legend, with their words there.
LEGEND = {
    "driving": "drives the finish",
    "bar": "other activity",
    "done": "done",
    "phase": "phase",
    "driving-phase": "its driving part",
    "milestone": "milestone",
    "before": "before",
    "pause": "pause",
    "due": "due date",
    "missed": "missed due date",
}


class Mark(NamedTuple):
    """A stretch of time on the project's clock. One of no length is drawn as a point."""

    kind: str
    start: float
    finish: float


class Row(NamedTuple):
    """An activity or a phase, `depth` phases deep. `tasks` are all that it stands for."""

    part: Activity | Phase
    depth: int
    start: float
    finish: float
    tasks: list[Task]
    marks: list[Mark]

    @property
    def is_phase(self) -> bool:
        return isinstance(self.part, Phase)


def gantt_rows(plan: Plan) -> list[Row]:
    """Each phase above its activities, in the planner's own order."""
    project, marks = plan.project, _Marks(plan)
    tasks = {task.activity.id: task for task in plan.tasks}
    rows = []
    for part, depth in outline_order(project):
        members = project.outline.members[part.id] if isinstance(part, Phase) else [part]
        own = [tasks[member.id] for member in members]
        rows.append(Row(part, depth, *marks.extents[part.id], own, list(marks.of(part, own))))
    return rows


class _Marks:
    def __init__(self, plan: Plan) -> None:
        self._plan, self.extents = plan, _extents(plan.project, plan.spans)
        self._before = _extents(plan.project, plan.before.spans) if plan.before else self.extents
        self._pauses = pauses(plan.project, plan.modes, plan.spans)

    def of(self, part: Activity | Phase, tasks: list[Task]) -> Iterator[Mark]:
        """From the bottom layer to the top."""
        plan, own, old = self._plan, self.extents[part.id], self._before[part.id]
        if old != own and any(task.activity.id in plan.shifts for task in tasks):
            yield Mark("before", *old)
        if isinstance(part, Phase):
            yield Mark("phase", *own)
            yield from _joined("driving-phase", (task.span for task in tasks if task.waits_for))
            return
        for kind, start, finish in self._work(tasks[0]):
            yield Mark(kind, float(start), float(finish))
        if (due := plan.dues.get(part.id)) is not None and due <= plan.timeline.end:
            yield Mark("missed" if part.id in plan.after.late else "due", float(due), float(due))

    def _work(self, task: Task) -> Iterator[tuple[str, Number, Number]]:
        start, resume, finish = task.span
        if task.activity.finished:
            yield "done", start, finish
            return
        if task.activity.progress:
            stop = self._reported(task)
            stretches = ("done", start, stop), ("pause", stop, resume)
            yield from (stretch for stretch in stretches if stretch[1] < stretch[2])
        if resume < finish or start == finish:
            plain = "milestone" if start == finish else "bar"
            yield "driving" if task.waits_for else plain, resume, finish
        yield from (("pause", *pause) for pause in self._pauses[task.activity.id])

    def _reported(self, task: Task) -> Number:
        """The time up to which work under way counts as done. A mere night off is no pause."""
        project, (start, resume, _) = self._plan.project, task.span
        calendar = project.clock.calendar_of(task.activity, task.mode)
        stop = max(project.status_time, start)
        return (
            min(project.clock.next_start(calendar, stop), resume) if project.status_time else resume
        )


def _extents(project: Project, spans: Mapping[str, Span]) -> dict[str, tuple[float, float]]:
    """Of activities and phases. Floats are exact enough to draw, and far quicker to compare."""
    extents = {id: (float(span.start), float(span.finish)) for id, span in spans.items()}
    for id, members in project.outline.members.items():
        if members:
            starts, finishes = zip(*(extents[member.id] for member in members), strict=True)
            extents[id] = min(starts), max(finishes)
    return extents


def _joined(kind: str, spans: Iterable[Span]) -> list[Mark]:
    """The stretches that any of these spans' remaining work covers."""
    marks: list[Mark] = []
    for start, finish in sorted(
        (float(s.resume), float(s.finish)) for s in spans if s.resume < s.finish
    ):
        if marks and start <= marks[-1].finish:
            marks[-1] = marks[-1]._replace(finish=max(finish, marks[-1].finish))
        else:
            marks.append(Mark(kind, start, finish))
    return marks
