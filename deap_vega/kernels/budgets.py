"""Keeping track of the budgets while modes change."""

from deap_vega.kernels.arrays import FIRST_USE, MODES, Arrays, Ints, Scratch
from deap_vega.kernels.jit import index, inline, routine
from deap_vega.kernels.rng import below
from deap_vega.kernels.screening import at_most

_PATIENCE = 10  # fruitless steps in a row that end a repair
_CANDIDATES = 4  # activities compared for each step of a repair


@inline
def count_spare(p: Arrays, s: Scratch, genes: Ints) -> None:
    """Set what the modes leave of each budget."""
    for k in range(len(p.budget)):
        spare = p.budget[k]
        for activity in range(genes.shape[1]):
            spare -= p.use[index(p.first_mode[activity] + genes[MODES, activity]), k]
        s.spare[k] = spare


@inline
def affordable(p: Arrays, s: Scratch, old: int, first: int) -> int:
    """A bit for each of the modes from `first` on that would overdraw no budget further."""
    fits = -1
    for k in range(len(p.budget)):
        fits &= at_most(s.modes, FIRST_USE + k, first, float(p.use[old, k] + max(s.spare[k], 0)))
    return fits


@inline
def switch(p: Arrays, s: Scratch, genes: Ints, activity: int, new: int) -> None:
    first = p.first_mode[activity]
    for k in range(len(p.budget)):
        s.spare[k] += p.use[first + genes[MODES, activity], k] - p.use[new, k]
    genes[MODES, activity] = new - first


@inline
def _excess_after(p: Arrays, s: Scratch, old: int, new: int) -> int:
    excess = 0
    for k in range(len(p.budget)):
        excess += max(p.use[new, k] - p.use[old, k] - s.spare[k], 0)
    return excess


@routine
def repair(p: Arrays, s: Scratch, genes: Ints, period_price: float) -> None:
    """Work off the budgets' excess, by changes that remove the most of it for the least harm."""
    count_spare(p, s, genes)
    excess = _excess_after(p, s, 0, 0)
    failures = 0
    while excess and failures < _PATIENCE:
        failures += 1
        best, chosen, chosen_mode, left = 0.0, 0, 0, excess
        for _ in range(_CANDIDATES):
            activity = below(s, genes.shape[1])
            old = p.first_mode[activity] + genes[MODES, activity]
            for mode in range(p.first_mode[activity], p.first_mode[activity + 1]):
                after = _excess_after(p, s, old, mode)
                harm = period_price * (0.5 + max(p.duration[mode] - p.duration[old], 0))
                merit = (excess - after) / (harm + max(p.cost[mode] - p.cost[old], 0))
                if merit > best:
                    best, chosen, chosen_mode, left = merit, activity, mode, after
        if best > 0:
            switch(p, s, genes, chosen, chosen_mode)
            excess, failures = left, 0
