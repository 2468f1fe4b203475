"""The calendars at real numbers of ticks. Within a tick, a calendar either works or does not."""

import math

from deap_vega.kernels.arrays import Floats, Longs
from deap_vega.kernels.calendars import start_after, worked_by
from deap_vega.kernels.jit import kernel, routine


@routine
def worked(calendars: Longs, shifts: Longs, calendar: int, time: float) -> float:
    tick = math.floor(time)
    before = worked_by(calendars, shifts, calendar, tick)
    return before + (time - tick) * (worked_by(calendars, shifts, calendar, tick + 1) - before)


@routine
def after(calendars: Longs, shifts: Longs, calendar: int, time: float, lag: float) -> float:
    """A lag ends in the evening, and a lead in the morning. With neither, it is the next work."""
    work = worked(calendars, shifts, calendar, time) + lag
    tick = math.ceil(work) - 1 if lag > 0 else math.floor(work)
    end = start_after(calendars, shifts, calendar, tick) + (work - tick)
    return end if lag < 0 else max(end, time)  # rounding must not turn time back


@kernel
def to_work(calendars: Longs, shifts: Longs, calendar: int, times: Floats) -> None:
    for i in range(len(times)):
        times[i] = worked(calendars, shifts, calendar, times[i])
