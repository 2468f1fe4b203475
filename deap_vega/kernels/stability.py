"""A local search for an equally good schedule that stays closer to the planner's own."""

from deap_vega.kernels.arrays import FORWARD, LIST, STARTS, Arrays, Ints, Scratch
from deap_vega.kernels.budgets import count_spare
from deap_vega.kernels.decode import fitness, serial_schedule
from deap_vega.kernels.jit import inline, kernel
from deap_vega.kernels.justify import sort_list
from deap_vega.kernels.niches import copy_genes
from deap_vega.kernels.rng import below, uniform

UNPLANNED = -1
_P_WINDOW = 0.3  # return a stretch of time towards the planned order, and not one activity


@kernel
def reduce_moves(
    p: Arrays,
    s: Scratch,
    genes: Ints,
    value: float,
    planned: Ints,
    period: int,
    passes: int,
    seed: int,
) -> None:
    """Replace the schedule in `genes` by any that is within `value`, and no further off."""
    s.random[0] = seed
    count_spare(p, s, genes)
    least, trial = _distance(genes, planned, period), s.child
    for i in range(passes):
        copy_genes(genes, trial)
        _reorder(p, s, trial, planned, i == 0)
        _, stranded = serial_schedule(p, s, trial)
        distance = _distance(trial, planned, period)
        if distance <= least and fitness(p, s, trial, stranded) <= value:
            copy_genes(trial, genes)
            least = distance


@inline
def _distance(genes: Ints, planned: Ints, period: int) -> int:
    """All delays, and a period for each activity that has one. An early one can slide back."""
    total = 0
    for activity in range(len(planned)):
        delay = genes[STARTS, activity] - planned[activity]
        total += delay + period if delay > 0 and planned[activity] != UNPLANNED else 0
    return total


@inline
def _reorder(p: Arrays, s: Scratch, genes: Ints, planned: Ints, wholly: bool) -> None:
    """List by the starts, with those of some activities drawn towards the planned ones."""
    size, top = len(planned), 0
    first = below(s, size)
    count = int(size * uniform(s) ** 3) + 2 if uniform(s) < _P_WINDOW else 1
    for _ in range(size):  # on to an activity that is delayed
        if genes[STARTS, genes[LIST, first]] > planned[genes[LIST, first]] != UNPLANNED:
            break
        first = (first + 1) % size
    pull = 1.0 if wholly else min(1.5 * uniform(s), 1.0)
    for i in range(size):
        activity = genes[LIST, i]
        key = 2 * genes[STARTS, activity] + 1  # what is drawn forward goes before its equals
        if (wholly or first <= i < first + count) and planned[activity] != UNPLANNED:
            key += int(pull * (2 * planned[activity] - key))
        s.keys[activity] = key
        top = max(top, key)
    sort_list(p, s, genes, FORWARD, top, False)
