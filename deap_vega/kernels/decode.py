"""The serial schedule generation scheme, and the fitness of what it builds."""

from deap_vega.kernels.arrays import (
    FORWARD,
    FROM_START,
    LINK_GROUP,
    LIST,
    MODES,
    NEVER,
    STARTS,
    TO_FINISH,
    Arrays,
    Floats,
    Ints,
    Scratch,
)
from deap_vega.kernels.budgets import count_spare
from deap_vega.kernels.jit import inline, kernel, routine
from deap_vega.kernels.profile import book, clear, earliest_fit


@inline
def link_bounds(
    p: Arrays, s: Scratch, genes: Ints, direction: int, activity: int
) -> tuple[int, int]:
    """The least start and the least finish that an activity's links allow."""
    start = finish = 0
    link, last = p.first_link[direction, activity], p.first_link[direction, activity + 1]
    if p.plain:
        while link < last:
            for i in range(LINK_GROUP):
                start = max(start, s.finish[p.link_from[direction, link + i]])
            link += LINK_GROUP
        return start, finish
    for i in range(link, last):
        other, kind = p.link_from[direction, i], p.link_kind[direction, i]
        time = genes[STARTS, other] if kind & FROM_START else s.finish[other]
        if kind & TO_FINISH:
            finish = max(finish, time + p.link_lag[direction, i])
        else:
            start = max(start, time + p.link_lag[direction, i])
    return start, finish


@inline
def place(p: Arrays, s: Scratch, genes: Ints, activity: int, mode: int, start: int) -> int:
    """Put an activity at a start from `earliest_fit`. Returns 1 if that was NEVER, else 0."""
    stranded = start == NEVER
    if stranded:  # it needs a capacity that only an earlier stretch of time had
        start = p.horizon - p.duration[mode]
    else:
        book(p, s, mode, start)
    genes[STARTS, activity] = start
    s.finish[activity] = start + p.duration[mode]
    return int(stranded)


@routine
def serial_schedule(p: Arrays, s: Scratch, genes: Ints) -> tuple[int, int]:
    """In list order, each takes its earliest start. Returns the makespan and the strandings."""
    clear(p, s, FORWARD, 0)
    makespan = stranded = 0
    for activity in genes[LIST]:
        mode = p.first_mode[activity] + genes[MODES, activity]
        ready, least_finish = link_bounds(p, s, genes, FORWARD, activity)
        ready = max(ready, least_finish - p.duration[mode], p.release[activity])
        stranded += place(p, s, genes, activity, mode, earliest_fit(p, s, mode, ready))
        makespan = max(makespan, s.finish[activity])
    return makespan, stranded


@inline
def fitness(p: Arrays, s: Scratch, genes: Ints, stranded: int) -> float:
    """The objective of the schedule just built, or B + T + its excess and lateness."""
    cost = makespan = 0
    violation = stranded
    for activity in range(genes.shape[1]):
        cost += p.cost[p.first_mode[activity] + genes[MODES, activity]]
        makespan = max(makespan, s.finish[activity])
        violation += max(s.finish[activity] - p.due[activity], 0)
    violation += max(makespan - p.deadline, 0)
    for spare in s.spare:
        violation += max(-spare, 0)
    if violation:
        return p.ceiling / p.unit + violation
    return (cost + p.period_cost * makespan) / p.unit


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
