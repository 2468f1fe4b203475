"""What is left of each renewable resource over time.

Small capacities and short durations get a byte per period, which is searched 64 periods at a
time. Anything else gets a list of segments, whose cost does not depend on the size of a period.
"""

from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from deap_vega.kernels.arrays import FORWARD, NEVER, Arrays, Ints, Longs, Scratch
from deap_vega.kernels.jit import inline, routine
from deap_vega.kernels.lanes import LANES, enough, shift_down, take


@inline
def clear(p: Arrays, s: Scratch, direction: int, mirror: int) -> None:
    """Empty the profile. Backward, period t stands for period `mirror - 1 - t`."""
    steps = len(p.step_time)
    if direction != FORWARD:
        while steps > 1 and p.step_time[steps - 1] >= mirror:
            steps -= 1
    # With constant capacities, only what the last schedule touched needs refilling.
    end = s.extent[0] if len(p.step_time) == 1 else s.free.shape[1]
    for i in range(steps - 1, -1, -1):
        step = i if direction == FORWARD else steps - 1 - i
        first = 0
        if i > 0:
            first = p.step_time[step] if direction == FORWARD else mirror - p.step_time[step + 1]
        for k in range(p.demand.shape[1]):
            if p.dense:
                s.free[k, first:end] = p.step_capacity[step, k]
            else:
                s.left[i, k] = p.step_capacity[step, k]
        if not p.dense:
            s.times[i] = first
        end = first
    s.extent[0] = 0 if p.dense else steps


@inline
def earliest_fit(p: Arrays, s: Scratch, mode: int, ready: int) -> int:
    """The first start from `ready` on at which a mode fits, or NEVER if none is in the horizon."""
    duration = p.duration[mode]
    if not p.dense:
        start = _fit_segments(s.times, s.left, s.extent[0], p.demand[mode], duration, ready)
        return start if start + duration <= p.horizon else NEVER
    start = ready
    while start + duration <= p.horizon:
        free = -1
        for k in range(p.demand.shape[1]):
            free &= enough(s.free, k, start, p.demand[mode, k])
        runs = _runs(free, duration)
        if runs:
            start += trailing_zeros(runs)
            return start if start + duration <= p.horizon else NEVER
        start += LANES - leading_zeros(~free)
    return NEVER


@inline
def book(p: Arrays, s: Scratch, mode: int, start: int) -> None:
    duration = p.duration[mode]
    if p.dense:
        for k in range(p.demand.shape[1]):
            take(s.free, k, start, duration, p.demand[mode, k])
        s.extent[0] = max(s.extent[0], start + duration)
    elif duration > 0 and p.demand.shape[1] > 0:
        s.extent[0] = _book_segments(s.times, s.left, s.extent[0], p.demand[mode], duration, start)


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
def _segment_at(times: Ints, count: int, time: int) -> int:
    low = 0
    while count > 1:
        half = count >> 1
        low += half if times[low + half] <= time else 0
        count -= half
    return low


@routine
def _fit_segments(
    times: Ints, left: Longs, count: int, demand: Ints, duration: int, start: int
) -> int:
    for i in range(_segment_at(times, count, start), count):
        if times[i] >= start + duration:
            break
        short = False
        for k in range(len(demand)):
            short |= left[i, k] < demand[k]
        if short:
            start = times[i + 1] if i + 1 < count else NEVER
    return start


@routine
def _book_segments(
    times: Ints, left: Longs, count: int, demand: Ints, duration: int, start: int
) -> int:
    first, count = _split(times, left, count, start)
    last, count = _split(times, left, count, start + duration)
    for i in range(first, last):
        for k in range(len(demand)):
            left[i, k] -= demand[k]
    return count


@inline
def _split(times: Ints, left: Longs, count: int, time: int) -> tuple[int, int]:
    """Make a segment begin at `time`. Returns its index and the new number of segments."""
    at = _segment_at(times, count, time)
    if times[at] == time:
        return at, count
    for i in range(count, at, -1):
        times[i] = times[i - 1]
        for k in range(left.shape[1]):
            left[i, k] = left[i - 1, k]
    times[at + 1] = time
    return at + 1, count + 1
