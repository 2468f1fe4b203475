"""Decoding passes that change modes as they go, forward or backward in time.

Each pass takes the activities in the reverse of the order in which the pass before finished them,
and aims to finish each by the time that it had there: its target. An activity with time to spare
takes a cheaper mode, and one that would miss its target takes a quicker one. So resources move
to where the time is short.
"""

from typing import NamedTuple

from deap_vega.kernels.arrays import (
    BACKWARD,
    FORWARD,
    LIST,
    MODES,
    SOFT,
    STARTS,
    Arrays,
    Floats,
    Ints,
    Scratch,
)
from deap_vega.kernels.budgets import affordable, switch
from deap_vega.kernels.calendars import AHEAD
from deap_vega.kernels.decode import link_bounds, place
from deap_vega.kernels.jit import inline, routine
from deap_vega.kernels.profile import clear, earliest_fit
from deap_vega.kernels.sorting import sort_by_key


class Weights(NamedTuple):
    """A pass takes the mode with the least cost + these weights x what they stand for."""

    shadow: float  # the mode's shadow price
    late: float  # each period by which it misses its target
    finish: float  # each period until it finishes


@inline
def _score(
    p: Arrays, shadow: Floats, weights: Weights, mode: int, finish: int, target: int
) -> float:
    price: float = p.cost[mode] + weights.shadow * shadow[mode]
    return price + weights.late * max(finish - target, 0) + weights.finish * finish


@routine
def sweep(
    p: Arrays,
    s: Scratch,
    shadow: Floats,
    genes: Ints,
    direction: int,
    anchor: int,
    weights: Weights,
) -> tuple[int, int]:
    """One pass, whose period 0 is `anchor` of the pass before. Returns makespan and strandings."""
    clear(p, s, AHEAD if direction == FORWARD else max(anchor, 0))
    makespan = stranded = 0
    for activity in genes[LIST]:
        ready, least_finish = link_bounds(p, s, genes, direction, activity)
        target = anchor - genes[STARTS, activity]
        if not p.plain and direction == FORWARD:
            ready, target = max(ready, p.release[activity]), min(target, p.due[SOFT, activity])
        elif not p.plain:
            ready = max(ready, anchor - p.due[SOFT, activity])
            target = min(target, anchor - p.release[activity])
        first, last = p.first_mode[activity], p.first_mode[activity + 1]
        old = best = first + genes[MODES, activity]
        start, finish = earliest_fit(p, s, old, ready, least_finish)
        if last - first > 1 and not s.fixed[activity]:
            least = _score(p, shadow, weights, old, finish, target)
            for mode in range(first, last):
                soonest = max(ready + p.duration[mode], least_finish)
                hope = _score(p, shadow, weights, mode, soonest, target)
                if (hope < least) & (mode != old) and affordable(p, s, old, mode):
                    begin, end = earliest_fit(p, s, mode, ready, least_finish)
                    score = _score(p, shadow, weights, mode, end, target)
                    if score < least:
                        best, start, finish, least = mode, begin, end, score
            if best != old:
                switch(p, s, genes, activity, best)
        stranded += place(p, s, genes, activity, best, start, finish)
        makespan = max(makespan, s.finish[activity])
    return makespan, stranded


@routine
def reverse_list(
    p: Arrays, s: Scratch, genes: Ints, direction: int, makespan: int, linked: bool
) -> None:
    """Order the list for a pass in `direction`: what finished last goes first."""
    order, size = genes[LIST], genes.shape[1]
    for i in range(size // 2):
        order[i], order[size - 1 - i] = order[size - 1 - i], order[i]
    for activity in range(size):
        s.keys[activity] = makespan - s.finish[activity]
    sort_list(p, s, genes, direction, makespan, linked)


@routine
def sort_list(p: Arrays, s: Scratch, genes: Ints, direction: int, top: int, linked: bool) -> None:
    """Sort the list by `s.keys`. Unless they are known to rise along every link, make them."""
    if not linked:
        first_link, link_from = p.first_link[direction], p.link_from[direction]
        for activity in genes[LIST]:
            key = s.keys[activity]
            for link in range(first_link[activity], first_link[activity + 1]):
                key = max(key, s.keys[link_from[link]])
            s.keys[activity] = key
    sort_by_key(genes[LIST], s.keys, top, s.sorted_list, s.counts)


@routine
def hasten_critical(p: Arrays, s: Scratch, genes: Ints, weight: float) -> None:
    """Reorder the list by a blend of the old starts and the latest starts under the new modes."""
    size, longest = genes.shape[1], 0
    first_link, link_from = p.first_link[BACKWARD], p.link_from[BACKWARD]
    for i in range(size - 1, -1, -1):
        activity, tail = genes[LIST, i], 0
        for link in range(first_link[activity], first_link[activity + 1]):
            tail = max(tail, s.finish[link_from[link]])
        s.finish[activity] = tail + p.duration[p.first_mode[activity] + genes[MODES, activity]]
        longest = max(longest, s.finish[activity])
    top = 0
    for activity in range(size):
        latest = longest - s.finish[activity]
        s.keys[activity] = int(4 * (weight * latest + (1 - weight) * genes[STARTS, activity]))
        top = max(top, s.keys[activity])
    sort_list(p, s, genes, FORWARD, top, False)
