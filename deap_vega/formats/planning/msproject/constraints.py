"""The dates that bind a task: its own constraint and deadline, and those of its summaries."""

from collections.abc import Iterator
from datetime import datetime

from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.calendars import after
from deap_vega.formats.planning.msproject import records
from deap_vega.formats.planning.msproject.links import Links
from deap_vega.formats.planning.msproject.outline import Outline, Task
from deap_vega.formats.planning.msproject.timing import Timing


def pinned(timing: Timing) -> datetime | None:
    task = timing.task
    moment = task.moment("ConstraintDate")
    if timing.placed_by_hand:
        return task.start
    if moment and task.constraint == records.MUST_START:
        return moment
    if moment and task.constraint == records.MUST_FINISH:
        return _start_for(timing, moment)
    return task.start if task.stays_put else None


def earliest_start(timing: Timing, links: Links, project_start: datetime) -> datetime:
    """A link or a constraint may put a task before the project's start. It then stays there."""
    task = timing.task
    floors = [*_floors(timing), *filter(None, map(links.floors.get, task.lineage()))]
    bound = floors or any(links.of[outer] for outer in task.lineage())
    start = min(project_start, task.start) if bound and task.start else project_start
    return max([start, *floors])


def due(timing: Timing, top: Task | None) -> datetime | None:
    """`top` is the summary of the whole project."""
    tasks = filter(None, [*timing.task.lineage(), top])
    moments = (own for task in tasks for own in (task.moment("Deadline"), _latest(task)))
    return rulings.due(*moments, no_later_than(timing))


def no_later_than(timing: Timing) -> datetime | None:
    """The latest finish that the task's own constraint allows."""
    task = timing.task
    moment = task.moment("ConstraintDate")
    if moment and task.constraint == records.START_NO_LATER and not task.started:
        return after(timing.calendar, moment, timing.seconds)
    return _latest(task)


def as_late_as_possible(outline: Outline, links: Links) -> set[Task]:
    """The tasks so marked, and the successors that they push to their own late dates."""
    late = {task for task in outline.leaves if task.constraint == records.ALAP}
    successors: dict[str, list[Task]] = {}
    for task in outline.leaves if late else ():
        if task.start and task.start == task.moment("LateStart"):
            for link in (link for outer in task.lineage() for link in links.of[outer]):
                successors.setdefault(link.predecessor, []).append(task)
    waiting = list(late)
    while waiting:
        pushed = {t for outer in waiting.pop().lineage() for t in successors.pop(outer.id, ())}
        waiting += pushed - late
        late |= pushed
    return late


def _floors(timing: Timing) -> Iterator[datetime]:
    task = timing.task
    for outer in task.lineage():
        moment = outer.moment("ConstraintDate")
        if moment and outer.constraint == records.START_NO_EARLIER:
            yield moment
        elif moment and outer is task and task.constraint == records.FINISH_NO_EARLIER:
            yield _start_for(timing, moment)
        if outer is not task and outer.flag("Manual") and outer.start:
            yield min(outer.start, task.start or outer.start)


def _latest(task: Task) -> datetime | None:
    return task.moment("ConstraintDate") if task.constraint == records.FINISH_NO_LATER else None


def _start_for(timing: Timing, finish: datetime) -> datetime:
    return after(timing.calendar, finish, -timing.seconds)
