"""The serial schedule generation scheme, and the fitness of what it builds."""

from deap_vega.kernels.arrays import (
    ACTIVITY,
    FORWARD,
    FROM_START,
    HARD,
    KIND_BITS,
    LIMIT,
    LINK_GROUP,
    LIST,
    MODES,
    ON_START,
    PRICE,
    STARTS,
    TO_FINISH,
    WEIGHT,
    Arrays,
    Floats,
    Ints,
    Scratch,
)
from deap_vega.kernels.budgets import count_spare
from deap_vega.kernels.calendars import AHEAD, after, worked
from deap_vega.kernels.jit import index, inline, kernel, routine
from deap_vega.kernels.lanes import READY_LANES, raise_to
from deap_vega.kernels.profile import book, clear, earliest_fit


@inline
def link_bounds(
    p: Arrays, s: Scratch, genes: Ints, direction: int, activity: int
) -> tuple[int, int]:
    """The least start and the least finish that an activity's links allow."""
    if p.followers.shape[2]:
        return s.ready[0, activity], 0
    start = finish = 0
    link = index(p.first_link[direction, activity])
    last = index(p.first_link[direction, activity + 1])
    if p.plain:
        while link < last:
            for i in range(LINK_GROUP):
                start = max(start, s.finish[p.link_from[direction, index(link + i)]])
            link += LINK_GROUP
        return start, finish
    for i in range(link, last):
        other, kind = p.link_from[direction, i], p.link_kind[direction, i]
        began, ended = genes[STARTS, other], s.finish[other]  # both, to spare a random branch
        source = began if kind & FROM_START else ended
        time = source + p.link_lag[direction, i]
        if kind >> KIND_BITS:
            time = after(p, s.extent[-1], kind >> KIND_BITS, source, p.link_lag[direction, i])
        finish = max(finish, time if kind & TO_FINISH else 0)
        start = max(start, 0 if kind & TO_FINISH else time)
    return start, finish


@inline
def place(
    p: Arrays, s: Scratch, genes: Ints, activity: int, mode: int, start: int, finish: int
) -> int:
    """Put an activity at its `earliest_fit`. Returns 1 if that passes the horizon, else 0."""
    stranded = finish > p.horizon
    if stranded:  # it needs a capacity that only an earlier stretch of time had
        start, finish = p.horizon - p.duration[mode], p.horizon
    else:
        book(p, s, mode, start, finish)
    genes[STARTS, activity] = start
    s.finish[activity] = finish
    direction = int(s.extent[-1] != AHEAD)
    for word in range(p.followers.shape[2]):  # unlike a loop over the links, always as long
        raise_to(s.ready, word * READY_LANES, p.followers[direction, activity, word], finish)
    return int(stranded)


@routine
def serial_schedule(p: Arrays, s: Scratch, genes: Ints) -> tuple[int, int]:
    """In list order, each takes its earliest start. Returns the makespan and the strandings."""
    clear(p, s, AHEAD)
    makespan = stranded = 0
    for i in range(genes.shape[1]):
        activity = index(genes[LIST, i])
        mode = index(p.first_mode[activity] + genes[MODES, activity])
        ready, least_finish = link_bounds(p, s, genes, FORWARD, activity)
        start, finish = earliest_fit(p, s, mode, max(ready, p.release[activity]), least_finish)
        stranded += place(p, s, genes, activity, mode, start, finish)
        makespan = max(makespan, s.finish[activity])
    return makespan, stranded


@inline
def fitness(p: Arrays, s: Scratch, genes: Ints, stranded: int) -> float:
    """The objective of the schedule just built, or B + T + its excess over hard limits."""
    cost = makespan = 0
    violation = stranded
    for activity in range(genes.shape[1]):
        cost += p.cost[index(p.first_mode[activity] + genes[MODES, activity])]
        makespan = max(makespan, s.finish[activity])
        violation += max(s.finish[activity] - p.due[HARD, activity], 0)
    violation += max(makespan - p.deadline, 0)
    for spare in s.spare:
        violation += max(-spare, 0)
    if violation:  # under a huge penalty, a float would not register a step of 1
        return p.penalty + violation * max(p.penalty * 2.0**-40, 1.0)
    lateness = 0.0
    for i in range(len(p.targets)):
        activity, limit = p.targets[i, ACTIVITY], p.targets[i, LIMIT]
        time = genes[STARTS, activity] if p.targets[i, ON_START] else s.finish[activity]
        if time > limit:
            lateness += p.targets[i, WEIGHT] * (time - limit)
            cost += p.targets[i, PRICE] * (_periods(p, time) - _periods(p, limit))
    return (lateness * p.late_cost + (cost + p.period_cost * _periods(p, makespan))) / p.unit


@inline
def _periods(p: Arrays, time: int) -> int:
    return worked(p, AHEAD, p.project_calendar, time) if p.project_calendar else time


@routine
def is_sound(p: Arrays, s: Scratch, genes: Ints) -> bool:
    """Whether the list is a precedence-feasible order of all activities, and each mode exists."""
    size = len(s.keys)
    if genes.shape[0] != 3 or genes.shape[1] != size:
        return False
    s.keys[:] = 0
    for activity in genes[LIST]:
        if not 0 <= activity < size or s.keys[activity]:
            return False
        if not 0 <= genes[MODES, activity] < p.first_mode[activity + 1] - p.first_mode[activity]:
            return False
        listed = 1
        for link in range(p.first_link[FORWARD, activity], p.first_link[FORWARD, activity + 1]):
            listed &= s.keys[p.link_from[FORWARD, link]]
        if not listed:
            return False
        s.keys[activity] = 1
    return True


@kernel
def decode(p: Arrays, s: Scratch, hosts: Ints, values: Floats) -> int:
    """Fill in each host's starts and fitness. Returns the index of an unsound host, or -1."""
    for i in range(len(hosts)):
        genes = hosts[i]
        if not is_sound(p, s, genes):
            return i
        _, stranded = serial_schedule(p, s, genes)
        count_spare(p, s, genes)
        values[i] = fitness(p, s, genes, stranded)
    return -1
