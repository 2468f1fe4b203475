"""The calendar that a task follows, and how long it takes there."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import reduce

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import (
    NO_COMMON_TIME,
    NO_WORKING_TIME,
    between,
    common_time,
    finish_after,
    next_start,
    start_after,
)
from deap_vega.formats.planning.msproject.assignments import Assignment
from deap_vega.formats.planning.msproject.calendars import Calendars
from deap_vega.formats.planning.msproject.outline import Task
from deap_vega.formats.planning.msproject.records import to_tenths
from deap_vega.formats.planning.rulings import whole_minute
from deap_vega.model import Progress, WorkCalendar
from deap_vega.model.shifts import DAY, either
from deap_vega.model.values import Number, ratio
from deap_vega.model.work_calendar import ALWAYS

_FIXED_DURATION = 1
_MINUTE = 60
_LONGEST_PATCH = 1000  # days


class Timing:
    """`own` is the task's calendar, if it has one. It works in `calendar` for `seconds`.

    It is `mixed` if its resources keep different hours. They then work only when all can, except
    on the days that the file gives it, if that alone explains its dates: it is then `patched`.
    """

    def __init__(
        self,
        task: Task,
        assignments: Sequence[Assignment],
        calendars: Calendars,
        findings: Findings,
    ) -> None:
        self.task, self.assignments = task, assignments
        self.elapsed = task.elapsed("DurationFormat")
        self.own = own_calendar(task, calendars, findings)
        self.calendar = ALWAYS if self.elapsed else self.own or calendars.project
        self.ignores_resources = self.mixed = self.patched = False
        self._follow_resources(findings)
        self.seconds = to_tenths(self._seconds())
        if self.mixed and task.start and task.finish and not task.moment("ActualFinish"):
            self._keep_own_dates(task.start, task.finish)

    @property
    def placed_by_hand(self) -> bool:
        """A manual task, or the image of a task or a project in another file."""
        task = self.task
        by_hand = task.flag("Manual") or task.flag("ExternalTask") or task.flag("IsSubproject")
        return by_hand and task.start is not None

    def calendar_of(self, assignment: Assignment) -> WorkCalendar:
        if not (self.mixed and assignment.at_work and assignment.supply):
            return self.calendar
        theirs = assignment.supply.calendar
        return common_time([theirs, self.own or theirs]) or self.calendar

    def is_partial(self, assignment: Assignment) -> bool:
        """Whether an unstarted assignment leaves some of what is reserved for it unused."""
        if self.task.started or assignment.work is None:
            return False
        return assignment.work < assignment.peak(self.calendar_of(assignment)) * self.seconds * 0.98

    def progress(self, period: int) -> Progress | None:
        task = self.task
        ended = task.moment("ActualFinish")
        began = task.moment("ActualStart") or task.start or ended
        if not task.started or began is None:
            return None
        if ended is None and task.number("PercentComplete") >= 100:
            ended = task.finish
        began = whole_minute(began)
        if ended is not None:
            return Progress(began, whole_minute(ended))
        resume, left = self._rest(began)
        return Progress(
            began, remaining=ratio(left, DAY if self.elapsed else period), resume=resume
        )

    def _rest(self, began: datetime) -> tuple[datetime, Number]:
        """When work under way goes on, and for how long. That includes its later splits."""
        task, calendar = self.task, self.calendar
        left = task.seconds("RemainingDuration")
        if left is None:
            left = round(self.seconds * max(100 - task.number("PercentComplete"), 0) / 100)
        resume, finish = task.moment("Resume"), task.finish
        if finish is None:
            resume = resume or start_after(calendar, began, max(self.seconds - left, 0))
            return whole_minute(resume), to_tenths(left)
        if resume is None or between(calendar, resume, finish) < left - _MINUTE:
            resume = start_after(calendar, finish, -left)
        resume = max(whole_minute(resume), began)
        return resume, max(between(calendar, resume, whole_minute(finish)), 0)

    def _follow_resources(self, findings: Findings) -> None:
        theirs = {a.supply.calendar for a in self.assignments if a.at_work and a.supply}
        if self.elapsed or theirs <= {self.calendar}:
            return
        told = self.own is not None and self.task.flag("IgnoreResourceCalendar")
        common = None if told else common_time([*theirs, *filter(None, [self.own])])
        if common is None and not told:
            findings.warn(NO_COMMON_TIME, self.task.title)
        if common is None or self.placed_by_hand or self._keeps_duration(common):
            self.ignores_resources = True
        else:
            self.calendar, self.mixed = common, len(theirs) > 1

    def _keep_own_dates(self, start: datetime, finish: datetime) -> None:
        ours = (
            next_start(self.calendar, start),
            finish_after(self.calendar, start, self.seconds),
        )
        days = range(start.toordinal() - 1, finish.toordinal())
        if ours == (start, finish) or len(days) > _LONGEST_PATCH:
            return
        theirs = {self.calendar_of(own) for own in self.assignments if own.at_work}
        anyone = {
            date.fromordinal(day + 1): reduce(either, (own.shifts_on(day) for own in theirs))
            for day in days
        }
        usual = dict(self.calendar.exceptions) | dict.fromkeys(self.calendar.holidays, ())
        patched = WorkCalendar(hours=self.calendar.week, exceptions=usual | anyone)
        if (span := between(patched, start, finish)) >= self.seconds or self.task.started:
            self.calendar, self.seconds = patched, to_tenths(max(span, 0))
            self.ignores_resources = self.patched = True

    def _keeps_duration(self, common: WorkCalendar) -> bool:
        """A fixed duration runs on while its resources are off, unless its dates show otherwise."""
        if self.task.whole("Type") != _FIXED_DURATION:
            return False
        duration = self.task.seconds("Duration")
        return self._span(self.calendar) == duration or self._span(common) != duration

    def _seconds(self) -> Number:
        duration, span = self.task.seconds("Duration"), self._span(self.calendar)
        if span is None:
            return duration or 0
        if duration is None or self.placed_by_hand:
            return span
        if self.mixed and not self.task.started:
            return max(self.reach(own) for own in self.assignments if own.at_work) or duration
        splits = (own.contoured or own.delayed or self._pauses(own) for own in self.assignments)
        return span if span > duration + _MINUTE and any(splits) else duration

    def reach(self, assignment: Assignment) -> Number:
        """From the task's start to the assignment's finish, in the assignment's own hours."""
        start, finish = self.task.stored.moment("Start"), assignment.finish
        return (
            max(between(self.calendar_of(assignment), start, finish), 0) if start and finish else 0
        )

    def _pauses(self, assignment: Assignment) -> bool:
        idle = (own for own in assignment.stretches if not own.work)
        return any(between(self.calendar, own.start, own.finish) for own in idle)

    def _span(self, calendar: WorkCalendar) -> Number | None:
        start, finish = self.task.stored.moment("Start"), self.task.stored.moment("Finish")
        return max(between(calendar, start, finish), 0) if start and finish else None


def own_calendar(task: Task, calendars: Calendars, findings: Findings) -> WorkCalendar | None:
    uid = task.whole("CalendarUID", -1)
    if uid not in calendars:
        if uid > 0:
            findings.warn("These tasks' calendars are not in the file", task.title)
        return None
    if calendars.get(uid) is None:
        findings.warn(NO_WORKING_TIME, task.title)
    return calendars.get(uid)
