"""What is free of one resource, as segments of time in rows `first` to `last` of a table.

A row has the time at which its segment begins, and the units that are free in it. The row after
the last begins at NEVER. Passes work roughly in order of time, so the search starts from the end.
"""

from deap_vega.kernels.arrays import NEVER, TIME, UNITS, Longs
from deap_vega.kernels.jit import index, inline

_NEAR = 4  # segments from the end that are tried before a binary search


@inline
def _time(segments: Longs, row: int) -> int:
    time: int = segments[index(row), TIME]
    return time


@inline
def _units(segments: Longs, row: int) -> int:
    units: int = segments[index(row), UNITS]
    return units


@inline
def set_row(segments: Longs, row: int, time: int, units: int) -> None:
    segments[index(row), TIME], segments[index(row), UNITS] = time, units


@inline
def _row_at(segments: Longs, first: int, last: int, time: int) -> int:
    for _ in range(_NEAR):
        if _time(segments, last) <= time:
            return last
        last -= 1
    count = last - first + 1
    while count > 1:
        half = count >> 1
        first += half if _time(segments, first + half) <= time else 0
        count -= half
    return first


@inline
def first_room(segments: Longs, first: int, last: int, amount: int, start: int, length: int) -> int:
    """The first time from `start` on with `amount` free for this long, or NEVER."""
    row = _row_at(segments, first, last, start)
    while row <= last and _time(segments, row) < start + length:
        start = _time(segments, row + 1) if _units(segments, row) < amount else start
        row += 1
    return start


@inline
def full_until(segments: Longs, first: int, last: int, amount: int, start: int, end: int) -> int:
    """The end of the last shortage between two times, or `start` if there is none."""
    row = _row_at(segments, first, last, start)
    while row <= last and _time(segments, row) < end:
        start = _time(segments, row + 1) if _units(segments, row) < amount else start
        row += 1
    return start


@inline
def occupy(segments: Longs, first: int, last: int, amount: int, start: int, end: int) -> int:
    """Take `amount` between two times. Returns the new last row."""
    units = _units(segments, last)
    if start > _time(segments, last):
        set_row(segments, last + 1, start, units - amount)
        set_row(segments, last + 2, end, units)
        set_row(segments, last + 3, NEVER, 0)
        return last + 2
    row = _row_at(segments, first, last, start)
    if _time(segments, row) < start:
        row += 1
        last = _split(segments, last, row, start)
    after = row
    while _time(segments, after + 1) <= end:
        after += 1
    if _time(segments, after) < end:
        after += 1
        last = _split(segments, last, after, end)
    for inside in range(row, after):
        set_row(segments, inside, _time(segments, inside), _units(segments, inside) - amount)
    if row > first and _units(segments, row) == _units(segments, row - 1):
        # Work that follows on closely makes one segment, which later searches pass in one step.
        for later in range(row, last + 1):
            set_row(segments, later, _time(segments, later + 1), _units(segments, later + 1))
        last -= 1
    return last


@inline
def _split(segments: Longs, last: int, row: int, time: int) -> int:
    """Let a new segment begin at `time` in `row`, with as much free as the one before it."""
    for later in range(last + 1, row - 1, -1):
        set_row(segments, later + 1, _time(segments, later), _units(segments, later))
    set_row(segments, row, time, _units(segments, row - 1))
    return last + 1
