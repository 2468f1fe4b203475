"""Where activities stand still while the project goes on."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from functools import cache

from deap_vega.model import Mode, Project, WorkCalendar
from deap_vega.model.clock import Clock
from deap_vega.model.shifts import DAY
from deap_vega.model.timing import Span
from deap_vega.model.values import Number

Pause = tuple[Number, Number]
_MOST_DAYS = 20_000  # in a longer plan, a day is too short to see


def pauses(
    project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]
) -> dict[str, list[Pause]]:
    """For each activity, the project's working days within its remaining work that it has off."""
    clock, finish = project.clock, max(span.finish for span in spans.values())
    days_off = cache(lambda calendar: _days_off(clock, calendar, finish))
    found: dict[str, list[Pause]] = {id: [] for id in spans}
    for activity in project.activities:
        if calendar := clock.calendar_of(activity, modes[activity.id]):
            off, own = days_off(calendar), spans[activity.id]
            first = bisect_left(off, own.resume, key=lambda pause: pause[0])
            last = bisect_right(off, own.finish, key=lambda pause: pause[1])
            found[activity.id] = off[first:last]
    return found


def _days_off(clock: Clock, calendar: WorkCalendar, finish: Number) -> list[Pause]:
    first, off = clock.origin // DAY, list[Pause]()
    days = range(first, clock.finish_time(finish).toordinal())
    for day in days if len(days) <= _MOST_DAYS else ():
        if clock.calendar.shifts_on(day) and not calendar.shifts_on(day):
            begin, end = clock.time_at(day * DAY), clock.time_at((day + 1) * DAY)
            off.append((off.pop()[0] if off and off[-1][1] == begin else begin, end))
    return off
