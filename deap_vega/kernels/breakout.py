"""Fitting a schedule into one period less, by Morris's breakout method.

The shorter finish is imposed, and capacities, budgets and links may be broken at a penalty. One
activity after another takes the mode and start that cost it least, and whatever stays broken gets
dearer. Where many activities run side by side, this finds packings that no decoding pass does.
It needs a `plain` and `dense` project.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deap_vega.kernels.arrays import BACKWARD, FORWARD, MODES, STARTS, Arrays, Ints, Scratch
from deap_vega.kernels.budgets import count_spare, switch
from deap_vega.kernels.calendars import AHEAD
from deap_vega.kernels.decode import is_sound, serial_schedule
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.jit import index, inline, kernel, routine
from deap_vega.kernels.justify import sort_by_starts
from deap_vega.kernels.lanes import PENALTY_LANES, add_penalties
from deap_vega.kernels.profile import clear
from deap_vega.kernels.rng import below, uniform

UNSOUND = -1
MOST_PERIODS = 256
_IN_PERIOD, _AT_START, _AT_FINISH = range(3)  # the rows of `Penalties.costs`
# Costs are in units of a renewable that is one over its capacity for a period, at first.
_LINK_WEIGHT = 5.0
_SHADOW_WEIGHT = 0.2  # leans towards the modes that leave room for others
_NOISE = 1.2  # the most that is taken off a cost at random, to break ties
_GROWTH, _DECAY = 0.1, 0.005  # of a weight in a round, if its limit is broken and if it is kept
_OVERLAP = 2  # periods by which a move may break a link

Singles = NDArray[np.float32]


class Penalties(NamedTuple):
    """The working memory of one attempt. Each weight is a multiple of what it starts as."""

    excess: Singles  # [renewables, periods]: use less capacity
    period_weights: Singles  # [renewables, periods]
    budget_weights: Singles  # [budgets]
    link_weights: Singles  # [predecessor, successor]
    costs: Singles  # [(_IN_PERIOD, _AT_START, _AT_FINISH), periods]: for the activity in hand
    budget_units: Singles  # [budgets]: the cost of overdrawing each by 1, at first
    shadow_unit: float


def new_penalties(p: Arrays, g: Guide, peaks: NDArray[np.int64]) -> Penalties:
    """Overdrawing a budget costs as much as the same share of a renewable's work."""
    size, shape = len(p.release), (len(peaks), MOST_PERIODS + PENALTY_LANES)
    return Penalties(
        np.zeros(shape, np.float32),
        np.ones(shape, np.float32),
        np.ones(len(p.budget), np.float32),
        np.ones((size, size), np.float32),
        np.zeros((3, shape[1]), np.float32),
        (peaks.sum() / max(len(peaks), 1) / np.maximum(p.budget, 1)).astype(np.float32),
        float(_SHADOW_WEIGHT * peaks.sum() / g.period_price),
    )


@kernel
def shorten(
    p: Arrays, s: Scratch, g: Guide, genes: Ints, w: Penalties, rounds: int, seed: int
) -> tuple[int, bool]:
    """Returns the rounds used, or UNSOUND, and whether it worked. If not, the genes are spoilt."""
    if not is_sound(p, s, genes):
        return UNSOUND, False
    s.random[0] = seed
    makespan, stranded = serial_schedule(p, s, genes)
    if stranded or makespan > MOST_PERIODS or not _impose(p, s, genes, w, makespan - 1):
        return 0, False
    for done in range(rounds):
        for _ in range(genes.shape[1] - 2):
            _move(p, s, g, genes, w, 1 + below(s, genes.shape[1] - 2), makespan - 1)
        if _reweigh(p, s, genes, w, makespan - 1):
            sort_by_starts(p, s, genes, makespan, True)
            serial_schedule(p, s, genes)  # in order of time, no activity starts any later
            return done + 1, True
    return rounds, False


@inline
def _impose(p: Arrays, s: Scratch, genes: Ints, w: Penalties, end: int) -> bool:
    """Pull in what finishes after the end. False if something is too long for that."""
    clear(p, s, AHEAD)
    for k in range(len(w.excess)):
        for period in range(end):
            w.excess[k, period] = -float(s.free[k, period])
    count_spare(p, s, genes)
    for activity in range(genes.shape[1]):
        mode = p.first_mode[activity] + genes[MODES, activity]
        if p.duration[mode] > end:
            return False
        s.finish[activity] = min(s.finish[activity], end)
        genes[STARTS, activity] = s.finish[activity] - p.duration[mode]
        _load(p, w, mode, genes[STARTS, activity], 1)
    return True


@inline
def _load(p: Arrays, w: Penalties, mode: int, start: int, sign: int) -> None:
    for k in range(len(w.excess)):
        amount = np.float32(sign * p.demand[index(mode), k])
        for period in range(index(start), index(start + p.duration[index(mode)])):
            w.excess[k, period] += amount


@routine
def _reweigh(p: Arrays, s: Scratch, genes: Ints, w: Penalties, end: int) -> bool:
    """True if nothing is broken."""
    broken = 0
    for k in range(len(w.excess)):
        for period in range(end):
            over = w.excess[k, period] > 0
            broken += int(over)
            w.period_weights[k, period] = _adjusted(w.period_weights[k, period], over)
    for k in range(len(p.budget)):
        over = s.spare[k] < 0
        broken += int(over)
        w.budget_weights[k] = _adjusted(w.budget_weights[k], over)
    for after in range(genes.shape[1]):
        for link in range(index(p.first_link[FORWARD, after]), _last_link(p, FORWARD, after)):
            before = p.link_from[FORWARD, link]
            over = s.finish[before] > genes[STARTS, after]
            broken += int(over)
            w.link_weights[before, after] = _adjusted(w.link_weights[before, after], over)
    return broken == 0


@inline
def _adjusted(weight: float, broken: bool) -> float:
    return weight + (_GROWTH if broken else _DECAY * (1 - weight))


@inline
def _last_link(p: Arrays, direction: int, activity: int) -> int:
    """Where an activity's links end, without the copies of the first that pad them."""
    first, last = p.first_link[direction, activity], p.first_link[direction, activity + 1]
    while last > first + 1 and p.link_from[direction, last - 1] == p.link_from[direction, first]:
        last -= 1
    return index(last)


@inline
def _move(
    p: Arrays, s: Scratch, g: Guide, genes: Ints, w: Penalties, activity: int, end: int
) -> None:
    """Take an activity out, and put it back in the mode and at the start that cost least."""
    activity = index(activity)
    old = index(p.first_mode[activity] + genes[MODES, activity])
    _load(p, w, old, genes[STARTS, activity], -1)
    first, last = _price_links(p, s, genes, w, activity, end)
    least, chosen, start = np.inf, old, int(genes[STARTS, activity])
    for mode in range(index(p.first_mode[activity]), index(p.first_mode[activity + 1])):
        own = w.shadow_unit * g.shadow[mode]
        for k in range(len(p.budget)):
            overdraft = max(p.use[mode, k] - p.use[old, k] - s.spare[k], 0)
            own += w.budget_weights[k] * w.budget_units[k] * end * overdraft
        if p.duration[mode] <= last - first and own - _NOISE < least:
            cost, time = _best_start(p, s, w, mode, first, last, least - own)
            if time >= 0:
                least, chosen, start = own + cost, mode, time
    switch(p, s, genes, activity, chosen)
    genes[STARTS, activity], s.finish[activity] = start, start + p.duration[chosen]
    _load(p, w, chosen, start, 1)


@inline
def _price_links(
    p: Arrays, s: Scratch, genes: Ints, w: Penalties, activity: int, end: int
) -> tuple[int, int]:
    """Fill in the links' cost of each start and finish. Returns the first and the last to try."""
    ahead = range(index(p.first_link[FORWARD, activity]), _last_link(p, FORWARD, activity))
    behind = range(index(p.first_link[BACKWARD, activity]), _last_link(p, BACKWARD, activity))
    ready, due = 0, end
    for link in ahead:
        ready = max(ready, s.finish[p.link_from[FORWARD, link]])
    for link in behind:
        due = min(due, genes[STARTS, p.link_from[BACKWARD, link]])
    first = index(max(min(ready - _OVERLAP, genes[STARTS, activity]), 0))
    last = index(min(max(due + _OVERLAP, s.finish[activity]), end))
    for time in range(first, last + 1):
        w.costs[_AT_START, time] = w.costs[_AT_FINISH, time] = 0
    for link in ahead:
        other = p.link_from[FORWARD, link]
        for time in range(first, index(s.finish[other])):
            overlap = s.finish[other] - time
            w.costs[_AT_START, time] += _LINK_WEIGHT * w.link_weights[other, activity] * overlap
    for link in behind:
        other = p.link_from[BACKWARD, link]
        needed = index(genes[STARTS, other])
        for time in range(needed + 1, last + 1):
            overlap = time - needed
            w.costs[_AT_FINISH, time] += _LINK_WEIGHT * w.link_weights[activity, other] * overlap
    return first, last


@inline
def _best_start(
    p: Arrays, s: Scratch, w: Penalties, mode: int, first: int, last: int, least: float
) -> tuple[float, int]:
    """The least cost below `least`, and its start or else -1."""
    for period in range(first, last, PENALTY_LANES):
        for k in range(len(w.excess)):
            demand = np.float32(p.demand[mode, k])
            add_penalties(w.costs, w.excess, w.period_weights, k, period, demand)
    duration, total, best = index(p.duration[mode]), 0.0, -1
    for period in range(first, first + duration):
        total += w.costs[_IN_PERIOD, period]
    for start in range(first, last - duration + 1):
        cost = total + w.costs[_AT_START, start] + w.costs[_AT_FINISH, index(start + duration)]
        if cost - _NOISE < least:
            cost -= _NOISE * uniform(s) ** 3
            if cost < least:
                least, best = cost, start
        total += w.costs[_IN_PERIOD, index(start + duration)] - w.costs[_IN_PERIOD, start]
    return least, best
