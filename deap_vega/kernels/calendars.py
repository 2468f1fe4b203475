"""Working time: from a time to the work that a calendar has done by then, and back.

A calendar is its shifts up to its last special day, and then those of one week that repeats. Each
shift has its beginning and the work done before it, and one more row closes the last.

`mirror` is AHEAD, or for a backward pass the real time that its time 0 stands for. Such a pass can
run on past the real time 0, before which every calendar works all the time.
"""

from deap_vega.kernels.arrays import (
    BEGIN,
    FIRST_SHIFT,
    SHIFT_COUNT,
    WEEK_BEGIN,
    WEEK_LENGTH,
    WEEK_WORK,
    WORK_BEFORE,
    WORKED,
    Arrays,
    Longs,
)
from deap_vega.kernels.jit import inline, routine

AHEAD = -1


@inline
def worked(p: Arrays, mirror: int, calendar: int, time: int) -> int:
    if mirror == AHEAD:
        return worked_by(p.calendars, p.shifts, calendar, time)
    return -worked_by(p.calendars, p.shifts, calendar, mirror - time)


@inline
def start_of(p: Arrays, mirror: int, calendar: int, work: int) -> int:
    """When the tick of work after this much begins."""
    if mirror == AHEAD:
        return start_after(p.calendars, p.shifts, calendar, work)
    return mirror - 1 - start_after(p.calendars, p.shifts, calendar, -1 - work)


@inline
def finish_of(p: Arrays, mirror: int, calendar: int, work: int) -> int:
    """When this much work is done."""
    return start_of(p, mirror, calendar, work - 1) + 1


@inline
def after(p: Arrays, mirror: int, calendar: int, time: int, lag: int) -> int:
    ends = int(lag > 0)  # a lag ends in the evening, and a lead in the morning
    return start_of(p, mirror, calendar, worked(p, mirror, calendar, time) + lag - ends) + ends


@routine
def worked_by(calendars: Longs, shifts: Longs, calendar: int, time: int) -> int:
    if time <= 0 or not calendar:
        return time
    weeks = _weeks(time - calendars[calendar, WEEK_BEGIN], calendars[calendar, WEEK_LENGTH])
    time -= weeks * calendars[calendar, WEEK_LENGTH]
    shift = _last_from(calendars, shifts, calendar, BEGIN, time)
    done = shifts[shift, WORKED] + max(time - shifts[shift, BEGIN], 0)
    return int(min(done, shifts[shift + 1, WORKED]) + weeks * calendars[calendar, WEEK_WORK])


@routine
def start_after(calendars: Longs, shifts: Longs, calendar: int, work: int) -> int:
    if work < 0 or not calendar:
        return work
    weeks = _weeks(work - calendars[calendar, WORK_BEFORE], calendars[calendar, WEEK_WORK])
    work -= weeks * calendars[calendar, WEEK_WORK]
    shift = _last_from(calendars, shifts, calendar, WORKED, work)
    time = shifts[shift, BEGIN] + work - shifts[shift, WORKED]
    return int(time + weeks * calendars[calendar, WEEK_LENGTH])


@inline
def _weeks(beyond: int, week: int) -> int:
    return beyond // week if beyond >= week else 0


@inline
def _last_from(calendars: Longs, shifts: Longs, calendar: int, column: int, value: int) -> int:
    """The calendar's last shift whose entry in a column is at most `value`, or else its first."""
    low: int = calendars[calendar, FIRST_SHIFT]
    count = calendars[calendar, SHIFT_COUNT]
    while count > 1:
        half = count >> 1
        low += half if shifts[low + half, column] <= value else 0
        count -= half
    return low
