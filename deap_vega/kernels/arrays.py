"""A project and its objective as the flat arrays that kernels read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]

NEVER = 2**30  # later than any time, and safe to add a duration or a lag to in 32 bits
FORWARD, BACKWARD = 0, 1
FROM_START, TO_FINISH = 1, 2  # the bits of a link's kind; a finish-to-start link has neither
LIST, MODES, STARTS = 0, 1, 2  # the rows of a host's genes
KIND_BITS = 2  # above them, a link's kind holds the calendar of its lag
LINK_GROUP = 4  # plain links are padded to a multiple of this for each activity, to unroll a loop
# The columns of the tables in `Arrays`.
FIRST_NEED, CALENDAR = 0, 1
RESOURCE, AMOUNT = 0, 1
FIRST_STEP, FIRST_SEGMENT = 0, 1
TIME, UNITS = 0, 1
FIRST_SHIFT, SHIFT_COUNT, WEEK_BEGIN, WEEK_LENGTH, WORK_BEFORE, WEEK_WORK = range(6)
BEGIN, WORKED = 0, 1
HARD, SOFT = 0, 1
COST, DURATION, SHADOW, FIRST_USE = range(4)  # the rows of `Scratch.modes`
ACTIVITY, ON_START, LIMIT, WEIGHT, PRICE = range(5)


class Arrays(NamedTuple):
    """Activities 0 and n + 1 are empty, as in the paper. Only limits that can bind are here.

    All modes are numbered in one row: mode m of activity j is `first_mode[j] + m`.
    Links are held for both directions of time: the backward ones are the forward ones mirrored.
    Times are whole ticks. Calendar 0 never pauses; see `calendars.py` for the others.
    """

    first_mode: Ints  # [activities + 1]
    duration: Ints  # [modes]
    demand: Ints  # [modes, renewables]
    mode_table: Ints  # [modes + 1, (FIRST_NEED, CALENDAR)]
    needs: Ints  # [needs, (RESOURCE, AMOUNT)]: the demands that are not 0, mode by mode
    use: Longs  # [modes, budgets]
    cost: Longs  # [modes], in cents; zero if the objective is the makespan
    budget: Longs  # [budgets]
    first_link: Ints  # [direction, activities + 1]
    link_from: NDArray[np.uint32]  # [direction, links]
    link_lag: Ints  # [direction, links]
    link_kind: Ints  # [direction, links]
    followers: NDArray[np.uint32]  # [direction, activities, words]: bits, for many plain links
    release: Ints  # [activities]
    due: Ints  # [(HARD, SOFT), activities], or NEVER. The soft one only steers the passes
    targets: Longs  # [targets, (ACTIVITY, ON_START, LIMIT, WEIGHT, PRICE)]: see `model.timing`
    resource_table: Ints  # [renewables + 1, (FIRST_STEP, FIRST_SEGMENT)]
    steps: Longs  # [steps, (TIME, UNITS)]: each renewable's capacity from time 0 on
    calendars: Longs  # [calendars, (FIRST_SHIFT, ..., WEEK_WORK)]
    shifts: Longs  # [shifts, (BEGIN, WORKED)]
    project_calendar: int  # in which the makespan and priced lateness count
    horizon: int
    deadline: int  # or NEVER
    period_cost: int  # of a tick, in the same unit as `cost`
    ceiling: int  # the paper's B + T, in that unit
    unit: int  # how many of that unit make 1 of the objective
    late_cost: float  # of a tick of lateness that has no price: more than any objective
    penalty: float  # a fitness above this is infeasible
    plain: bool  # only finish-to-start links with no lag, and no time windows or calendars
    dense: bool  # the profile is held period by period


class Scratch(NamedTuple):
    """Working memory of one thread, so that kernels allocate nothing."""

    free: NDArray[np.uint8]  # [renewables, periods]: the dense profile
    segments: Longs  # [segments, (TIME, UNITS)]: what is free of each renewable, in the sparse one
    extent: Longs  # [renewables + 1]: each one's last segment, or the periods in use; then `mirror`
    ready: NDArray[np.int16]  # [1, activities]: the latest finish so far of those that it follows
    modes: Floats  # [(COST, DURATION, SHADOW, then each budget's use), modes], padded
    finish: Ints  # [activities]
    keys: Ints  # [activities]
    sorted_list: Ints  # [activities]
    counts: Ints  # [buckets]
    spare: Longs  # [budgets]
    child: Ints  # [3, activities]
    random: NDArray[np.uint64]  # [1]
