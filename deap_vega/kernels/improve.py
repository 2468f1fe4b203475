"""From a newborn child to a schedule: repair, then passes forward and backward."""

import math

from deap_vega.kernels.arrays import (
    BACKWARD,
    CALENDAR,
    FORWARD,
    MODES,
    NEVER,
    STARTS,
    Arrays,
    Ints,
    Scratch,
)
from deap_vega.kernels.budgets import repair
from deap_vega.kernels.calendars import AHEAD, finish_of, start_of, worked
from deap_vega.kernels.decode import fitness, serial_schedule
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.jit import inline, routine
from deap_vega.kernels.justify import (
    WHOLE,
    Scope,
    Weights,
    reverse_list,
    sort_by_starts,
    sweep,
)
from deap_vega.kernels.lists import shift
from deap_vega.kernels.rng import below, uniform

MOST_PASSES = 3  # unless a child ties with its rival
_SLACK_WORTH, _END_WORTH = 1.4, 0.5  # against shadow prices, in units of `Guide.reach`
_HOPELESS = 1.05  # of the rival's makespan: the most that `Guide.hopeless` allows


@routine
def improve(
    p: Arrays, s: Scratch, g: Guide, genes: Ints, rival: float, allowed: int, site: int
) -> tuple[float, float, int]:
    """Returns the child's fitness (infinite if it was given up), its `_promise`, and the passes.

    `rival` is the fitness that it has to beat, and `site` where its list parts from its mother's.
    The last pass always runs forward.
    """
    repair(p, s, genes, g.period_price)
    rival_makespan = _makespan_of(p, g, rival)
    if allowed < MOST_PASSES or uniform(s) < g.p_keep:
        _shuffle(p, s, g, genes, FORWARD)
        makespan, stranded = serial_schedule(p, s, genes)
        return _settle(p, s, genes, makespan, stranded), 0.0, 1
    passes = 0
    if uniform(s) < g.p_backward:
        makespan = _inherited_finishes(p, s, genes)
        reverse_list(p, s, genes, BACKWARD, makespan, False)
        _shuffle(p, s, g, genes, BACKWARD)
        anchor, weights = makespan, spending(s, g)
    else:
        _shuffle(p, s, g, genes, FORWARD)
        if uniform(s) < g.p_spend:
            scope = Scope(site * g.local, 0, 0)
            makespan, _ = sweep(p, s, genes, FORWARD, 0, spending(s, g), scope)
        else:
            makespan, _ = serial_schedule(p, s, genes)
        if makespan > min(_HOPELESS * rival_makespan, rival_makespan + g.hopeless):
            return math.inf, 0.0, 1
        reverse_list(p, s, genes, BACKWARD, makespan, p.plain)
        anchor, weights = _squeezing(p, s, g, min(makespan, rival_makespan))
        passes = 1
    allowed, stranded = min(allowed, passes + 2 + 2 * g.retries), 0
    while True:
        scope = Scope(0, below(s, genes.shape[1]), makespan - anchor) if g.local else WHOLE
        makespan, _ = sweep(p, s, genes, BACKWARD, anchor, weights, scope)
        reverse_list(p, s, genes, FORWARD, makespan, p.plain)
        anchor, weights = _harvesting(p, s, g, makespan)
        makespan, stranded = sweep(p, s, genes, FORWARD, anchor, weights, WHOLE)
        passes += 2
        if makespan != rival_makespan or passes + 2 > allowed:
            promise = _promise(p, s, g, genes, makespan, anchor)
            return _settle(p, s, genes, makespan, stranded), promise, passes
        reverse_list(p, s, genes, BACKWARD, makespan, p.plain)
        anchor, weights = makespan - 1, Weights(1.0, g.urgent, 0.0)


@inline
def _promise(p: Arrays, s: Scratch, g: Guide, genes: Ints, makespan: int, anchor: int) -> float:
    """How near a schedule is to finishing sooner, which ranks those that finish at the same time.

    It is nearer the more activities have slack between the last two passes, and the less is still
    going on at the end.
    """
    slack, last = 0, 0.0
    for activity in range(genes.shape[1]):
        own = s.keys[activity] - anchor + makespan - s.finish[activity]
        slack += min(max(own, 0), g.ample_slack)
        if s.finish[activity] == makespan:
            last += g.loads[p.first_mode[activity] + genes[MODES, activity]]
    share: float = slack / (g.ample_slack * genes.shape[1])
    return g.period_price * g.reach * (_SLACK_WORTH * share + _END_WORTH * max(1 - last, 0.0))


@inline
def _makespan_of(p: Arrays, g: Guide, rival: float) -> int:
    """The finish that a fitness stands for, or NEVER if there is more to it than a makespan."""
    if g.priced or rival * p.unit > p.ceiling:
        return NEVER
    return start_of(p, AHEAD, p.project_calendar, int(rival * p.unit + 0.5))


@inline
def spending(s: Scratch, g: Guide) -> Weights:
    """Pay a random price for every period by which any activity finishes sooner."""
    return Weights(1.0, 0.0, 2 * uniform(s) * g.period_price)


@inline
def _squeezing(p: Arrays, s: Scratch, g: Guide, makespan: int) -> tuple[int, Weights]:
    """Aim at a slightly earlier finish, which makes just the critical activities speed up."""
    most = g.reach // (2 if g.local else 4 if g.retries else 8)
    sooner = min(makespan - 1 - below(s, most), p.deadline)
    if not g.priced:
        return sooner, Weights(1.0, g.urgent, 0.0)
    if _uses_slack(p, s):
        later = min(makespan + g.reach, p.deadline) - below(s, 2)
        return later, Weights(2 * uniform(s), g.urgent, 0.0)
    return sooner, Weights(2 * uniform(s), 2 * uniform(s) * g.period_price, 0.0)


@inline
def _harvesting(p: Arrays, s: Scratch, g: Guide, makespan: int) -> tuple[int, Weights]:
    """Keep the finish, and save what can be saved. Real money counts more than shadow prices."""
    if not g.priced:
        return makespan, Weights(1.0, g.urgent, 0.0)
    finish = makespan + g.reach if _uses_slack(p, s) else makespan
    return min(finish, p.deadline), Weights(uniform(s), g.urgent, 0.0)


@inline
def _uses_slack(p: Arrays, s: Scratch) -> bool:
    """Under a deadline, half of the passes turn the time before it into cheaper modes."""
    return p.deadline < NEVER and uniform(s) < 0.5


@inline
def _shuffle(p: Arrays, s: Scratch, g: Guide, genes: Ints, direction: int) -> None:
    for _ in range(int(g.shifts * uniform(s) + 0.5)):
        shift(p, s, genes, direction)


@inline
def _inherited_finishes(p: Arrays, s: Scratch, genes: Ints) -> int:
    """Take the parents' times in place of a first pass. Returns the latest."""
    latest = 0
    for activity in range(genes.shape[1]):
        mode = p.first_mode[activity] + genes[MODES, activity]
        finish, calendar = genes[STARTS, activity] + p.duration[mode], p.mode_table[mode, CALENDAR]
        if calendar:
            work = worked(p, AHEAD, calendar, genes[STARTS, activity]) + p.duration[mode]
            finish = min(finish_of(p, AHEAD, calendar, work), p.horizon)
        s.finish[activity] = finish
        latest = max(latest, s.finish[activity])
    return latest


@routine
def _settle(p: Arrays, s: Scratch, genes: Ints, makespan: int, stranded: int) -> float:
    """The fitness. The list is put in order of time, so that crossover passes on time windows."""
    if p.plain:  # with lags or windows, that order could decode to another schedule
        sort_by_starts(p, s, genes, makespan, stranded == 0)
    return fitness(p, s, genes, stranded)
