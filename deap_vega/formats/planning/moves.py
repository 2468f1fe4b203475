"""What a schedule changes in a planner's file."""

from datetime import date, datetime
from typing import NamedTuple

from deap_vega.analysis.as_late import slide_late
from deap_vega.analysis.critical_path import unlevelled_spans
from deap_vega.model import Activity, Placement, Project, Schedule
from deap_vega.model.clock import Own
from deap_vega.model.timing import Span
from deap_vega.model.values import Moment, Number


class Move(NamedTuple):
    """An activity's clock times. Its remaining work begins at `resume`.

    It is `moved` if these are not the file's own. It is `held` if the tool would put it elsewhere,
    given its predecessors as scheduled, so that it needs a start-no-earlier-than at `resume`.
    """

    start: datetime
    resume: datetime
    finish: datetime
    moved: bool
    held: bool


def moves(project: Project, schedule: Schedule) -> dict[str, Move]:
    """For every activity that is not finished."""
    clock, spans = project.clock, schedule.spans(project)
    modes = {placed.id: mode for placed, mode in schedule.modes(project)}
    early = unlevelled_spans(project, schedule)
    late = slide_late(project, modes, spans, levelled=False)
    found = {}
    for activity in (a for a in project.activities if not a.finished):
        id, placed = activity.id, schedule[activity.id]
        span, calendar = spans[id], clock.calendar_of(activity, modes[id])
        start, finish = clock_times(project, placed)
        resume = min(clock.start_time(span.resume), finish) if activity.progress else start
        free = (late if activity.as_late_as_possible else early)[id]
        held = clock.worked(calendar, span.resume) != clock.worked(calendar, free.resume)
        moved = _moved(project, activity, calendar, span)
        found[id] = Move(start, resume, finish, moved, held and not activity.fixed)
    return found


def clock_times(project: Project, placed: Placement) -> tuple[datetime, datetime]:
    if placed.start_time and placed.finish_time:
        return placed.start_time, placed.finish_time
    return project.clock.calendar.times(placed.start, placed.finish)


def _moved(project: Project, activity: Activity, calendar: Own, span: Span) -> bool:
    """One evening and the next working morning are the same moment."""
    clock = project.clock

    def differs(planned: Moment | None, time: Number, start: bool) -> bool:
        if not isinstance(planned, date):
            return True
        theirs = clock.at_start(planned) if start else clock.at_finish(planned)
        gap = clock.worked(calendar, theirs) - clock.worked(calendar, time)
        return not -60 < gap * clock.seconds < 60

    began = not activity.progress and differs(activity.planned_start, span.start, True)
    return began or differs(activity.planned_finish, span.finish, False)
