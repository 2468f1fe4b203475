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
LINK_GROUP = 4  # each activity's links are padded to a multiple of this, to unroll their loop


class Arrays(NamedTuple):
    """Activities 0 and n + 1 are empty, as in the paper. Only limits that can bind are here.

    All modes are numbered in one row: mode m of activity j is `first_mode[j] + m`.
    Links are held for both directions of time: the backward ones are the forward ones mirrored.
    """

    first_mode: Ints  # [activities + 1]
    duration: Ints  # [modes]
    demand: Ints  # [modes, renewables]
    use: Longs  # [modes, budgets]
    cost: Longs  # [modes], in cents; zero if the objective is the makespan
    budget: Longs  # [budgets]
    first_link: Ints  # [direction, activities + 1]
    link_from: NDArray[np.uint32]  # [direction, links]
    link_lag: Ints  # [direction, links]
    link_kind: Ints  # [direction, links]
    release: Ints  # [activities]
    due: Ints  # [activities], or NEVER
    step_time: Ints  # [steps]: when capacities change, from period 0 on
    step_capacity: Longs  # [steps, renewables]
    horizon: int
    deadline: int  # or NEVER
    period_cost: int  # in the same unit as `cost`
    ceiling: int  # the paper's B + T, in that unit
    unit: int  # how many of that unit make 1 of the objective
    plain: bool  # only finish-to-start links with no lag, and no time windows
    dense: bool  # the profile is held period by period


class Scratch(NamedTuple):
    """Working memory of one thread, so that kernels allocate nothing."""

    free: NDArray[np.uint8]  # [renewables, periods]: the dense profile
    times: Ints  # [segments]: where each segment of the sparse profile begins
    left: Longs  # [segments, renewables]: what is free in it
    extent: Longs  # [1]: how many periods or segments are in use
    finish: Ints  # [activities]
    keys: Ints  # [activities]
    sorted_list: Ints  # [activities]
    counts: Ints  # [buckets]
    spare: Longs  # [budgets]
    fixed: Ints  # [activities]: 1 where a pass must keep the mode
    child: Ints  # [3, activities]
    random: NDArray[np.uint64]  # [1]
