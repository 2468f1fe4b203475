"""The times that a plan's progress, pins and due dates settle before any search."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from deap_vega.model.activities import Activity, Link
from deap_vega.model.clock import Clock
from deap_vega.model.values import Number

# A broken link is far worse than a missed date, so its lateness counts this many times.
LINK_WEIGHT = 1000


class Span(NamedTuple):
    """Times on the project's clock. Resources are held from `resume` to `finish`."""

    start: Number
    resume: Number
    finish: Number


class Target(NamedTuple):
    """A time that an activity should not pass: a due date, or a link into a fixed activity."""

    id: str
    on_start: bool
    time: Number
    late_cost: Decimal | None = None
    successor: str | None = None

    @property
    def weight(self) -> int:
        """What each period of lateness adds to the total that is minimised first."""
        if self.late_cost is not None:
            return 0
        return 1 if self.successor is None else LINK_WEIGHT


def release(activity: Activity, clock: Clock, status: Number) -> Number:
    """The time before which none of an activity's remaining work is done."""
    progress = activity.progress
    if progress is None:
        return max(clock.at_start(activity.earliest_start), status)
    floor = clock.at_start(activity.earliest_start) if progress.retained_logic else 0
    resume = clock.at_start(progress.resume or 0)
    return max(clock.at_start(progress.actual_start), resume, status, floor)


def fixed_span(activity: Activity, clock: Clock, status: Number) -> Span:
    progress, mode = activity.progress, activity.modes[0]
    if progress and progress.actual_finish is not None:
        start = clock.at_start(progress.actual_start)
        finish = max(clock.at_finish(progress.actual_finish), start)
        return Span(start, finish, finish)
    calendar = clock.calendar_of(activity, mode)
    ready = release(activity, clock, status) if progress else clock.at_start(activity.pinned or 0)
    resume = clock.next_start(calendar, ready)
    start = clock.at_start(progress.actual_start) if progress else resume
    return Span(start, resume, clock.after(calendar, resume, clock.duration(activity, mode)))


def targets(
    activities: Sequence[Activity],
    links: Mapping[str, Sequence[Link]],
    fixed: Mapping[str, Span],
    clock: Clock,
) -> Iterator[Target]:
    started = {activity.id for activity in activities if activity.progress}
    for activity in activities:
        if activity.due is not None and not activity.finished:
            yield Target(activity.id, False, clock.at_finish(activity.due), activity.late_cost)
        for link in links[activity.id] if activity.fixed else ():
            before = link.predecessor
            movable = before not in fixed and not (link.from_start and before in started)
            time = latest_source(activity, link, fixed[activity.id], clock)
            if movable and time is not None:
                yield Target(before, link.from_start, time, None, activity.id)


def latest_source(activity: Activity, link: Link, span: Span, clock: Clock) -> Number | None:
    """The time of a link's predecessor from which lateness for a fixed activity is counted.

    A lead that ends in a pause of its calendar is broken at that very time, and others after it.
    """
    end = linked_end(activity, link, span, clock)
    return None if end is None else clock.before_lag(link, end)


def linked_end(activity: Activity, link: Link, span: Span, clock: Clock) -> Number | None:
    """The latest time that a link may ask of a fixed activity. None if that end has happened."""
    if activity.finished or (activity.progress and not link.to_finish):
        return None
    calendar = clock.calendar_of(activity, activity.modes[0])
    return clock.next_start(calendar, span.finish) if link.to_finish else span.start
