"""What levelling has changed, against the planner's own dates or else the critical path."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property

from deap_vega.analysis.as_late import slide_late
from deap_vega.analysis.critical_path import earliest_spans, span_at, to_schedule
from deap_vega.model import Activity, Mode, Project, Schedule
from deap_vega.model.overloads import overloads
from deap_vega.model.timing import Span
from deap_vega.model.values import Moment, Number

_UNNOTICED = 60  # seconds: planning tools round to the minute


@dataclass(frozen=True)
class Dates:
    """A schedule as times on the clock, and what is wrong with it. It need not be valid."""

    project: Project
    schedule: Schedule
    modes: Mapping[str, Mode]
    spans: Mapping[str, Span]

    @cached_property
    def finish(self) -> Number:
        return max(span.finish for span in self.spans.values())

    @property
    def overloaded(self) -> dict[str, Number]:
        """For each resource that activities overload together, the periods for which they do."""
        return self._overloads[0]

    @property
    def oversized(self) -> set[str]:
        """The activities that alone need more of a resource than there is, which no move cures."""
        return self._overloads[1]

    @cached_property
    def _overloads(self) -> tuple[dict[str, Number], set[str]]:
        period = cache(self.project.clock.period)
        together: dict[str, Number] = defaultdict(int)
        alone = set()
        for overload in overloads(self.project, self.schedule, self.spans):
            if overload.curable or len(overload.ids) > 1:
                together[overload.resource] += period(overload.end) - period(overload.first)
            else:
                alone.add(overload.ids[0])
        return dict(together), alone

    @cached_property
    def late(self) -> dict[str, Number]:
        """For each activity that misses its due date, the periods by which it does."""
        period = self.project.clock.period
        dues = (target for target in self.project.targets if target.successor is None)
        ends = ((due, self.spans[due.id].finish) for due in dues)
        return {due.id: period(end) - period(due.time) for due, end in ends if end > due.time}


def dates_of(project: Project, schedule: Schedule) -> Dates:
    modes = {placed.id: mode for placed, mode in schedule.modes(project)}
    return Dates(project, schedule, modes, schedule.spans(project))


def has_own_dates(project: Project) -> bool:
    planned = (end for a in project.activities for end in (a.planned_start, a.planned_finish))
    return any(end is not None for end in planned)


def has_capacities(project: Project) -> bool:
    renewables = (resource for resource in project.resources if resource.renewable)
    return any(resource.capacity is not None or resource.availability for resource in renewables)


def dates_before(project: Project) -> Dates | None:
    """The plan before levelling, in its first modes.

    None if there is nothing to compare with: the planner gave no dates, and either the modes were
    still to choose or no resource is limited.
    """
    choices = any(len(activity.open_modes) > 1 for activity in project.activities)
    if not has_own_dates(project) and (choices or not has_capacities(project)):
        return None
    planned = _Planned(project)
    spans = {activity.id: planned.span(activity) for activity in project.activities}
    return Dates(project, to_schedule(project, planned.modes, spans), planned.modes, spans)


def shifts(before: Dates, after: Dates) -> dict[str, Number]:
    """For each activity that moved, the periods by which its start did, or else its finish."""
    clock, found = after.project.clock, {}
    for activity in after.project.activities:
        old, new = before.spans[activity.id], after.spans[activity.id]
        calendar = clock.calendar_of(activity, after.modes[activity.id])
        if new.start == new.finish:
            calendar = activity.calendar or clock.project_calendar
        for was, now in ((old.start, new.start), (old.finish, new.finish)):
            work = 0 if was == now else clock.worked(calendar, now) - clock.worked(calendar, was)
            if not -_UNNOTICED <= work * clock.seconds <= _UNNOTICED:
                # From a Saturday to a Sunday is no time at all in the project's own calendar.
                found[activity.id] = clock.period(now) - clock.period(was) or work
                break
    return found


class _Planned:
    """Each activity's times by its planned dates, with the critical path for what they lack."""

    def __init__(self, project: Project) -> None:
        self._project, self._clock = project, project.clock
        self.modes = {activity.id: activity.modes[0] for activity in project.activities}

    def span(self, activity: Activity) -> Span:
        id, mode, clock = activity.id, self.modes[activity.id], self._clock
        if activity.finished:
            return self._project.fixed[id]
        start, finish = activity.planned_start, activity.planned_finish
        if activity.progress or start is None:
            if finish is None:
                return self._unlevelled[id]
            end = self._time(id, finish, False)
            resume = clock.after(
                clock.calendar_of(activity, mode), end, -clock.duration(activity, mode)
            )
            resume = min(max(resume, self._project.status_time if activity.progress else 0), end)
            began = clock.at_start(activity.progress.actual_start) if activity.progress else resume
            return Span(began, max(resume, began), max(end, began))
        begin = self._time(id, start, True)
        if finish is None or not mode.duration:
            return span_at(self._project, activity, mode, begin)
        return Span(begin, begin, max(self._time(id, finish, False), begin))

    def _time(self, id: str, moment: Moment, start: bool) -> Number:
        """A day leaves the hour open, so that is taken from the critical path."""
        first, last = self._clock.at_start, self._clock.at_finish
        if isinstance(moment, datetime) or not isinstance(moment, date):
            return first(moment) if start else last(moment)
        own = self._unlevelled[id]
        time = own.start if start else own.finish
        within = first(moment) <= time <= last(moment)
        if within and (own.start == own.finish or time != (last if start else first)(moment)):
            return time
        return first(moment) if start and own.start < own.finish else last(moment)

    @cached_property
    def _unlevelled(self) -> dict[str, Span]:
        return slide_late(self._project, self.modes, earliest_spans(self._project), levelled=False)
