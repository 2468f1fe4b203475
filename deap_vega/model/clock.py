"""A project's one line of time, on which all of its calendars can be compared.

A *time* counts periods from the project's start, and passes whenever any calendar in use works.
So it equals the project's own period, unless something works while the project's calendar is off.
Below, a calendar of None is one that works at every such time.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from functools import reduce, wraps

from deap_vega.model.activities import Activity, Link
from deap_vega.model.calendar import Calendar
from deap_vega.model.errors import InputError
from deap_vega.model.modes import Mode
from deap_vega.model.resources import Availability, Resource
from deap_vega.model.shifts import DAY, both, either
from deap_vega.model.values import Moment, Number, ratio
from deap_vega.model.work_calendar import ALWAYS, WorkCalendar, to_datetime, to_instant

Own = WorkCalendar | None
_UNDATED = Calendar(date.min, range(7))  # so that days off can be periods, with no start date
_MOST_REMEMBERED = 200_000


def _remembered(
    convert: Callable[["Clock", WorkCalendar, Number], Number],
) -> Callable[["Clock", Own, Number], Number]:
    """Every pass over a plan converts the same times again, and exact arithmetic is slow.

    Calendars and fractions are slow to hash too, so the key is made of plain integers. An answer
    holds on to its calendar, whose id can then not be given to another.
    """
    name = convert.__name__

    @wraps(convert)
    def recall(clock: "Clock", calendar: Own, value: Number) -> Number:
        if calendar is None:
            return value
        key = name, id(calendar), value.numerator, value.denominator
        if (known := clock._answers.get(key)) is None:
            if len(clock._answers) >= _MOST_REMEMBERED:
                clock._answers.clear()
            known = clock._answers[key] = convert(clock, calendar, value), calendar
        return known[0]

    return recall


class Clock:
    """If it is `timed`, placements have clock times. If `uneven`, times and periods differ."""

    def __init__(
        self,
        calendar: Calendar | None,
        activities: Sequence[Activity],
        links: Iterable[Link],
        resources: Sequence[Resource],
    ) -> None:
        self._answers: dict[tuple[str, int, int, int], tuple[Number, WorkCalendar]] = {}
        self.calendar = calendar or _UNDATED
        self.seconds = self.calendar.period_seconds
        self.origin = to_instant(self.calendar.start)
        own = {r.name: self.resource_calendar(r) for r in resources if r.renewable}
        self._resources, self._limiting = own, any(own.values())
        self._common: dict[frozenset[WorkCalendar], WorkCalendar] = {}
        used = dict.fromkeys([self.calendar, *map(_lag_calendar, links)])
        for activity in activities:
            for mode in activity.open_modes:
                if activity.remaining(mode):
                    used[self.work_calendar(activity, mode)] = None
        calendars = [one for one in used if one is not None]
        self.axis = reduce(lambda one, other: one.combined(other, either), calendars)
        self._axis_origin = self.axis.worked(self.origin)
        self._pausing = {one: None if self._is_axis(one) else one for one in calendars}
        self.project_calendar = self._pausing[self.calendar]
        self.uneven = self.project_calendar is not None
        self.timed = self.uneven or bool(self.calendar.hours or self.calendar.exceptions)
        self.calendars = [one for one in self._pausing.values() if one is not None]

    def __getstate__(self) -> dict[str, object]:
        """The ids in what is remembered mean nothing in a copy."""
        return vars(self) | {"_answers": {}}

    def calendar_of(self, activity: Activity, mode: Mode) -> Own:
        """The calendar by which an activity pauses. A milestone has none."""
        if not activity.remaining(mode):
            return None
        own = self.work_calendar(activity, mode)
        return self._pausing.get(own, own)

    def lag_calendar(self, link: Link) -> Own:
        counts = link.lag or link.calendar
        return self._pausing[_lag_calendar(link) or self.calendar] if counts else None

    def duration(self, activity: Activity, mode: Mode) -> Number:
        """The periods still to be worked in `calendar_of`."""
        return self.length(activity.remaining(mode), mode.elapsed)

    def lag(self, link: Link) -> Number:
        return self.length(link.lag, link.elapsed)

    def length(self, periods: Number, elapsed: bool = False) -> Number:
        """A duration or a lag in periods of work. With clock times, it is whole seconds."""
        if not self.timed and not elapsed:
            return periods
        seconds = periods.numerator * (DAY if elapsed else self.seconds)
        return ratio(-(-seconds // periods.denominator), self.seconds)

    def at_start(self, moment: Moment) -> Number:
        """The time of a moment at which something starts: for a day, its morning."""
        if isinstance(moment, date):
            return self.time_at(to_instant(moment))
        if not self.uneven:
            return self.length(moment)
        return self.time_at(self.calendar.start_instant(self._work_at(moment)))

    def at_finish(self, moment: Moment) -> Number:
        """The time of a moment at which something finishes: for a day, its evening."""
        if isinstance(moment, date):
            return self.time_at(to_instant(moment) + DAY * (not isinstance(moment, datetime)))
        if not self.uneven:
            return self.length(moment)
        return self.time_at(self.calendar.finish_instant(self._work_at(moment)))

    def deadline(self, moment: Moment) -> Number:
        """The latest finish that a deadline allows. A number of periods limits the makespan."""
        if isinstance(moment, date):
            return self.at_finish(moment)
        if self.timed:
            moment = ratio(math.floor(moment * self.seconds), self.seconds)
        return self.at_start(moment)

    def available(self, span: Availability) -> tuple[Number, Number]:
        last = span.last if isinstance(span.last, date) else span.last + 1
        return self.at_start(span.first), self.at_finish(last)

    def period(self, time: Number) -> Number:
        """A time as the planner counts it: in working periods of the project's calendar."""
        return self.worked(self.project_calendar, time)

    def time_at(self, instant: Number) -> Number:
        """The time of an instant of the real clock. All before the project's start are 0."""
        return self._time_in(self.axis, instant)

    def start_time(self, time: Number) -> datetime:
        return to_datetime(self.axis.start_instant(self._axis_work(time)))

    def finish_time(self, time: Number) -> datetime:
        if time <= 0:
            return self.start_time(0)
        return to_datetime(self.axis.finish_instant(self._axis_work(time)))

    @_remembered
    def worked(self, calendar: WorkCalendar, time: Number) -> Number:
        """The periods that a calendar works from the project's start until a time."""
        seconds = calendar.worked(self.axis.start_instant(self._axis_work(time)))
        return ratio(seconds - calendar.worked(self.origin), self.seconds)

    @_remembered
    def finish_of(self, calendar: WorkCalendar, work: Number) -> Number:
        """The first time by which a calendar has `worked` this much."""
        return self._time(calendar.finish_instant(self._own_work(calendar, work)))

    @_remembered
    def start_of(self, calendar: WorkCalendar, work: Number) -> Number:
        """The time at which a calendar goes on, having `worked` this much."""
        return self._time(calendar.start_instant(self._own_work(calendar, work)))

    def after(self, calendar: Own, time: Number, periods: Number) -> Number:
        """The time that many working periods later, or earlier if they are negative."""
        if calendar is None or not periods:
            return time + periods
        work = self.worked(calendar, time) + periods
        return self.finish_of(calendar, work) if periods > 0 else self.start_of(calendar, work)

    def next_start(self, calendar: Own, time: Number) -> Number:
        return self.start_of(calendar, self.worked(calendar, time))

    def after_lag(self, link: Link, time: Number) -> Number:
        if not link.lag:
            return self.next_start(self.lag_calendar(link), time)
        return self.after(self.lag_calendar(link), time, self.lag(link))

    def before_lag(self, link: Link, time: Number) -> Number:
        """The latest time from which a link's lag is over by this one."""
        calendar = self.lag_calendar(link)
        return self.start_of(calendar, self.worked(calendar, time) - self.lag(link))

    def longest_span(self, calendar: Own, periods: Number) -> Number:
        """The most time that waiting for a calendar and working can take, after `settled`."""
        if calendar is None or calendar.week == self.axis.week:
            return periods
        weeks = -(-periods * self.seconds // calendar.week_seconds)
        return ratio(weeks * self.axis.week_seconds, self.seconds)

    @property
    def settled(self) -> Number:
        """A time from which all weeks are alike, or 0 if nothing ever pauses."""
        calendars = [*self.calendars, self.axis] if self.calendars else []
        days = (day + 1 for one in calendars for day in one.special_days)
        return self.time_at(max(days, default=0) * DAY)

    def resource_calendar(self, resource: Resource) -> Own:
        if not resource.days_off:
            return resource.calendar
        days = (d if isinstance(d, date) else self.calendar.day(d) for d in resource.days_off)
        return (resource.calendar or self.calendar).without(days)

    def work_calendar(self, activity: Activity, mode: Mode) -> WorkCalendar:
        """Work goes on while its own calendar and its resources' all work."""
        if mode.elapsed:
            return ALWAYS
        base = activity.calendar or self.calendar
        if not self._limiting or activity.ignore_resource_calendars:
            return base
        own = [self._resources[name] or base for name in mode.demands if name in self._resources]
        key = frozenset([*own, base] if activity.calendar or not own else own)
        if key not in self._common:
            try:
                self._common[key] = reduce(lambda one, other: one.combined(other, both), key)
            except InputError:
                raise InputError(
                    f"activity {activity.id}: its calendar and those of its resources "
                    f"({', '.join(mode.demands)}) have no working time in common"
                ) from None
        return self._common[key]

    def _is_axis(self, calendar: WorkCalendar) -> bool:
        days = calendar.special_days.keys() | self.axis.special_days.keys()
        return calendar.week == self.axis.week and all(
            calendar.shifts_on(day) == self.axis.shifts_on(day)
            for day in days
            if day * DAY >= self.origin
        )

    def _work_at(self, period: Number) -> Number:
        return math.ceil(self.calendar.work_at(period))

    @_remembered
    def _time_in(self, axis: WorkCalendar, instant: Number) -> Number:
        return ratio(max(axis.worked(instant) - self._axis_origin, 0), self.seconds)

    def _time(self, instant: Number) -> Number:
        return ratio(self.axis.worked(instant) - self._axis_origin, self.seconds)

    def _axis_work(self, time: Number) -> Number:
        return self._axis_origin + ratio(time.numerator * self.seconds, time.denominator)

    def _own_work(self, calendar: WorkCalendar, work: Number) -> Number:
        return calendar.worked(self.origin) + ratio(work.numerator * self.seconds, work.denominator)


def _lag_calendar(link: Link) -> Own:
    return ALWAYS if link.elapsed else link.calendar
