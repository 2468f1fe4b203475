"""Decoding passes that may change modes as they go, forward or backward in time."""

from deap_vega.kernels.arrays import (
    FORWARD,
    LIST,
    MODES,
    NEVER,
    STARTS,
    Arrays,
    Floats,
    Ints,
    Scratch,
)
from deap_vega.kernels.decode import link_bounds, place
from deap_vega.kernels.jit import inline, routine
from deap_vega.kernels.profile import clear, earliest_fit
from deap_vega.kernels.sorting import sort_by_key


@inline
def affordable(p: Arrays, s: Scratch, old: int, new: int) -> bool:
    """Whether a change of mode leaves no budget further overdrawn."""
    fits = True
    for k in range(len(p.budget)):
        fits &= p.use[new, k] - p.use[old, k] <= max(s.spare[k], 0)
    return fits


@inline
def switch(p: Arrays, s: Scratch, genes: Ints, activity: int, new: int) -> None:
    first = p.first_mode[activity]
    for k in range(len(p.budget)):
        s.spare[k] += p.use[first + genes[MODES, activity], k] - p.use[new, k]
    genes[MODES, activity] = new - first


@routine
def sweep(p, s, price, genes, direction, anchor, late_price, early_price):
    clear(p, s, direction, anchor)
    stranded = 0
    makespan = 0
    for activity in genes[LIST]:
        ready, least_finish = link_bounds(p, s, genes, direction, activity)
        if not p.plain:
            ready = max(
                ready, p.release[activity] if direction == FORWARD else anchor - p.due[activity]
            )
        first, last = p.first_mode[activity], p.first_mode[activity + 1]
        old = best = first + genes[MODES, activity]
        start = earliest_fit(p, s, old, max(ready, least_finish - p.duration[old]))
        if last - first > 1 and late_price >= 0:
            target = anchor - genes[STARTS, activity]
            if direction == FORWARD:
                target = min(target, p.due[activity])
            end = start + p.duration[old]
            score = price[old] + late_price * max(end - target, 0) + early_price * end
            for mode in range(first, last):
                soonest = max(ready + p.duration[mode], least_finish)
                hope = price[mode] + late_price * max(soonest - target, 0) + early_price * soonest
                if (hope < score) & (mode != old) and affordable(p, s, old, mode):
                    end = earliest_fit(p, s, mode, soonest - p.duration[mode]) + p.duration[mode]
                    real = price[mode] + late_price * max(end - target, 0) + early_price * end
                    if real < score:
                        best, start, score = mode, end - p.duration[mode], real
            if best != old:
                switch(p, s, genes, activity, best)
        stranded += place(p, s, genes, activity, best, start)
        makespan = max(makespan, s.finish[activity])
    return makespan, stranded


@routine
def turn(p: Arrays, s: Scratch, genes: Ints, direction: int, makespan: int) -> None:
    """Order the list for a pass in `direction`: what the last pass finished last goes first."""
    order = genes[LIST]
    size = len(order)
    for i in range(size // 2):
        order[i], order[size - 1 - i] = order[size - 1 - i], order[i]
    for activity in range(size):
        s.keys[activity] = makespan - s.finish[activity]
    if not p.plain:  # a lead can put a successor first in time, but never first in the list
        for activity in order:
            for link in range(
                p.first_link[direction, activity], p.first_link[direction, activity + 1]
            ):
                s.keys[activity] = max(s.keys[activity], s.keys[p.link_from[direction, link]])
    sort_by_key(order, s.keys, makespan, s.sorted_list, s.counts)
