"""What is left of each renewable resource over time.

A few resources with small capacities and short durations get a byte per period, which is searched
64 periods at a time. Otherwise each resource gets a list of segments, so that the cost follows the
resources that a mode really uses, whatever the length of a period.
"""

from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from deap_vega.kernels.arrays import (
    AMOUNT,
    CALENDAR,
    FIRST_NEED,
    FIRST_SEGMENT,
    FIRST_STEP,
    NEVER,
    RESOURCE,
    TIME,
    UNITS,
    Arrays,
    Scratch,
)
from deap_vega.kernels.calendars import AHEAD, finish_of, start_of, worked
from deap_vega.kernels.jit import index, inline
from deap_vega.kernels.lanes import LANES, enough, shift_down, take
from deap_vega.kernels.segments import first_room, full_until, occupy, set_row


@inline
def clear(p: Arrays, s: Scratch, mirror: int) -> None:
    """Empty the profile. Unless `mirror` is AHEAD, period t stands for period `mirror - 1 - t`."""
    touched = s.extent[0]
    for k in range(p.demand.shape[1]):
        first, last = p.resource_table[k, FIRST_STEP], p.resource_table[k + 1, FIRST_STEP] - 1
        # With a constant capacity, only what the last schedule touched needs refilling.
        end = touched if first == last else s.free.shape[1]
        while mirror != AHEAD and last > first and p.steps[last, TIME] >= mirror:
            last -= 1
        row = p.resource_table[k, FIRST_SEGMENT]
        for i in range(last - first, -1, -1):
            step = first + i if mirror == AHEAD else last - i
            begin = 0
            if i > 0:
                begin = p.steps[step, TIME] if mirror == AHEAD else mirror - p.steps[step + 1, TIME]
            if p.dense:
                units = p.steps[step, UNITS]
                for period in range(index(begin), index(end)):
                    s.free[k, period] = units
            else:
                set_row(s.segments, row + i, begin, p.steps[step, UNITS])
            end = begin
        s.extent[k] = 0 if p.dense else row + last - first
        if not p.dense:
            set_row(s.segments, s.extent[k] + 1, NEVER, 0)
    s.extent[-1] = mirror
    for activity in range(s.ready.shape[1]):
        s.ready[0, activity] = 0


@inline
def earliest_fit(
    p: Arrays, s: Scratch, mode: int, ready: int, least_finish: int
) -> tuple[int, int]:
    """The first start and finish from these on at which a mode fits.

    If there is none, the finish lies past the horizon.
    """
    duration = p.duration[mode]
    if p.dense:
        start = _fit_lanes(p, s, mode, max(ready, least_finish - duration))
    elif p.mode_table[index(mode), CALENDAR]:
        return _fit_pausing(p, s, mode, ready, least_finish)
    else:
        start = _fit_segments(p, s, mode, max(ready, least_finish - duration))
    return start, start + duration


@inline
def book(p: Arrays, s: Scratch, mode: int, start: int, finish: int) -> None:
    if p.dense:
        for k in range(p.demand.shape[1]):
            take(s.free, k, start, finish - start, p.demand[mode, k])
        s.extent[0] = max(s.extent[0], finish)
        return
    first, last = _needs(p, mode)
    for need in range(first, last):
        k, top, bottom, amount = _need(p, s, need)
        s.extent[index(k)] = occupy(s.segments, top, bottom, amount, start, finish)


@inline
def _fit_lanes(p: Arrays, s: Scratch, mode: int, start: int) -> int:
    duration = p.duration[mode]
    while start + duration <= p.horizon:
        free = -1
        for k in range(p.demand.shape[1]):
            free &= enough(s.free, k, start, p.demand[mode, k])
        runs = _runs(free, duration)
        if runs:
            return int(start + trailing_zeros(runs))
        start += LANES - leading_zeros(~free)
    return NEVER


@inline
def _runs(bits: int, length: int) -> int:
    """The bits at which `length` set bits in a row begin, by halving and with no branch."""
    more = max(length - 1, 0)
    for _ in range(6):
        half = (more + 1) >> 1
        bits &= shift_down(bits, half)
        more -= half
    return bits


@inline
def _needs(p: Arrays, mode: int) -> tuple[int, int]:
    return p.mode_table[index(mode), FIRST_NEED], p.mode_table[index(mode + 1), FIRST_NEED]


@inline
def _need(p: Arrays, s: Scratch, need: int) -> tuple[int, int, int, int]:
    """The resource, its first and last segment, and the amount."""
    k, amount = p.needs[index(need), RESOURCE], p.needs[index(need), AMOUNT]
    return k, p.resource_table[index(k), FIRST_SEGMENT], s.extent[index(k)], amount


@inline
def _fit_segments(p: Arrays, s: Scratch, mode: int, start: int) -> int:
    """Ask the mode's resources in turn, until all have agreed on one start."""
    first, last = _needs(p, mode)
    need, unasked = first, last - first
    while unasked:
        _, top, bottom, amount = _need(p, s, need)
        room = first_room(s.segments, top, bottom, amount, start, p.duration[index(mode)])
        unasked = unasked - 1 if room == start else last - first - 1
        start, need = room, (need + 1 if need + 1 < last else first)
    return start


@inline
def _fit_pausing(
    p: Arrays, s: Scratch, mode: int, start: int, least_finish: int
) -> tuple[int, int]:
    """Pauses only add to the time that resources are held, so no start that fits is skipped."""
    calendar, duration, mirror = p.mode_table[mode, CALENDAR], p.duration[mode], s.extent[-1]
    if least_finish > start:
        work = worked(p, mirror, calendar, least_finish) - duration
        start = max(start, start_of(p, mirror, calendar, work))
    first, last = _needs(p, mode)
    while start <= p.horizon:
        start = _fit_segments(p, s, mode, start)
        work = worked(p, mirror, calendar, start)
        begin = start_of(p, mirror, calendar, work)
        finish, start = finish_of(p, mirror, calendar, work + duration), begin
        for need in range(first, last):
            _, top, bottom, amount = _need(p, s, need)
            start = max(start, full_until(s.segments, top, bottom, amount, begin, finish))
        if start == begin:
            return begin, finish
    return NEVER, NEVER
