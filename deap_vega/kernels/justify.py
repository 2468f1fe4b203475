"""Decoding passes that change modes as they go, forward or backward in time.

Each pass takes the activities in the reverse of the order in which the pass before finished them,
and aims to finish each by the time that it had there: its target. An activity with time to spare
takes a cheaper mode, and one that would miss its target takes a quicker one. So resources move
to where the time is short.
"""

from typing import NamedTuple

from numba.cpython.unsafe.numbers import trailing_zeros

from deap_vega.kernels.arrays import (
    COST,
    FORWARD,
    LIST,
    MODES,
    SHADOW,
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
from deap_vega.kernels.jit import index, inline, routine
from deap_vega.kernels.profile import clear, earliest_fit
from deap_vega.kernels.screening import MODE_LANES, may_score_below
from deap_vega.kernels.sorting import sort_by_key


class Weights(NamedTuple):
    """A pass takes the mode with the least cost + these weights x what they stand for."""

    shadow: float  # the mode's shadow price
    late: float  # each period by which it misses its target
    finish: float  # each period until it finishes


class Scope(NamedTuple):
    """Where along the list a pass acts. Otherwise its first activities would pay for all of it."""

    first_choice: int  # the activities before this position keep their modes
    first_hurried: int  # and those before this one have `grace` more periods to their targets
    grace: int


WHOLE = Scope(0, 0, 0)


@inline
def set_prices(s: Scratch, shadow: Floats) -> None:
    """The shadow prices of the modes, for the passes from now on."""
    for mode in range(len(shadow)):
        s.modes[SHADOW, mode] = shadow[mode]


@routine
def sweep(
    p: Arrays, s: Scratch, genes: Ints, direction: int, anchor: int, weights: Weights, scope: Scope
) -> tuple[int, int]:
    """One pass, whose period 0 is `anchor` of the pass before. Returns makespan and strandings.

    It leaves each activity's target in `s.keys`.
    """
    clear(p, s, AHEAD if direction == FORWARD else max(anchor, 0))
    makespan = stranded = 0
    for i in range(genes.shape[1]):
        activity = index(genes[LIST, i])
        ready, least_finish = link_bounds(p, s, genes, index(direction), activity)
        target = s.keys[activity] = anchor - genes[STARTS, activity]
        target += scope.grace * (i < scope.first_hurried)
        if not p.plain and direction == FORWARD:
            ready, target = max(ready, p.release[activity]), min(target, p.due[SOFT, activity])
        elif not p.plain:
            ready = max(ready, anchor - p.due[SOFT, activity])
            target = min(target, anchor - p.release[activity])
        old = index(p.first_mode[activity] + genes[MODES, activity])
        mode, (start, finish) = old, earliest_fit(p, s, old, ready, least_finish)
        if i >= scope.first_choice and p.first_mode[activity + 1] - p.first_mode[activity] > 1:
            times = ready, least_finish, target
            mode, start, finish = _best_mode(p, s, activity, times, weights, (old, start, finish))
            if mode != old:
                switch(p, s, genes, activity, mode)
        stranded += place(p, s, genes, activity, index(mode), start, finish)
        makespan = max(makespan, s.finish[activity])
    return makespan, stranded


@inline
def _best_mode(
    p: Arrays,
    s: Scratch,
    activity: int,
    times: tuple[int, int, int],
    weights: Weights,
    best: tuple[int, int, int],
) -> tuple[int, int, int]:
    """`best` is the present mode with its start and finish. Only hopeful others are tried."""
    (ready, least_finish, target), old = times, index(best[0])
    least = _score(s, weights, old, best[2], target)
    floats = float(ready), float(least_finish), float(target)
    last = p.first_mode[activity + 1]
    for first in range(index(p.first_mode[activity]), last, MODE_LANES):
        hopeful = ((1 << min(last - first, MODE_LANES)) - 1) & affordable(p, s, old, first)
        hopeful &= ~((1 << (old - first)) if 0 <= old - first < MODE_LANES else 0)
        hopeful &= may_score_below(s.modes, first, floats, weights, least)
        while hopeful:
            mode = index(first + trailing_zeros(hopeful))
            start, finish = earliest_fit(p, s, mode, ready, least_finish)
            score = _score(s, weights, mode, finish, target)
            if score < least:
                best, least = (mode, start, finish), score
            hopeful &= (hopeful - 1) & may_score_below(s.modes, first, floats, weights, least)
    return best


@inline
def _score(s: Scratch, weights: Weights, mode: int, finish: int, target: int) -> float:
    price: float = s.modes[COST, mode] + weights.shadow * s.modes[SHADOW, mode]
    return price + weights.late * max(finish - target, 0) + weights.finish * finish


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
        for i in range(genes.shape[1]):
            activity = index(genes[LIST, i])
            key = s.keys[activity]
            for link in range(index(first_link[activity]), index(first_link[activity + 1])):
                key = max(key, s.keys[link_from[link]])
            s.keys[activity] = key
    sort_by_key(genes[LIST], s.keys, top, s.sorted_list, s.counts)


@inline
def sort_by_starts(p: Arrays, s: Scratch, genes: Ints, makespan: int, linked: bool) -> None:
    for activity in range(genes.shape[1]):
        s.keys[activity] = genes[STARTS, activity]
    sort_list(p, s, genes, FORWARD, makespan, linked)
