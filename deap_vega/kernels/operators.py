"""The steps of `breed_offspring`, one at a time and on a single host."""

import math

from deap_vega.kernels.arrays import FORWARD, STARTS, Arrays, Floats, Ints, Scratch
from deap_vega.kernels.budgets import count_spare, repair
from deap_vega.kernels.decode import is_sound
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.improve import MOST_PASSES, improve, spending
from deap_vega.kernels.jit import inline, kernel
from deap_vega.kernels.justify import WHOLE, set_prices, sweep
from deap_vega.kernels.lists import cross, shift
from deap_vega.kernels.niches import copy_genes
from deap_vega.kernels.offspring import change_modes, found

FOUND_SAFE, FOUND, CHECK, CROSS, MUTATE, INFECT, REPAIR, IMPROVE = range(8)


@kernel
def operate(
    p: Arrays, s: Scratch, g: Guide, step: int, hosts: Ints, prices: Floats, seed: int
) -> tuple[int, int]:
    """Apply a step to the first of these hosts, which a crossover fills from the first two.

    Returns the index of an unsound host or -1, and the decoding passes used. All steps share one
    kernel, since each kernel is compiled with its own copy of the routines that it calls.
    """
    s.random[0] = seed
    genes, passes = hosts[0], 0
    if step <= FOUND:
        found(p, s, g, genes, step == FOUND_SAFE)
    unsound = _first_unsound(p, s, hosts)
    if unsound >= 0:
        return unsound, 0
    set_prices(s, prices)
    if step == CROSS:
        cross(s, genes, hosts[1], s.child, g.stretch)
        copy_genes(s.child, genes)
    elif step == MUTATE:
        change_modes(p, s, g, genes)
        shift(p, s, genes, FORWARD)
    elif step == INFECT:
        count_spare(p, s, genes)
        sweep(p, s, genes, FORWARD, 0, spending(s, g), WHOLE)
        passes = 1
    elif step == REPAIR:
        repair(p, s, genes, g.period_price)
    elif step == IMPROVE:
        _, _, passes = improve(p, s, g, genes, math.inf, MOST_PASSES, 0)
    return -1, passes


@inline
def _first_unsound(p: Arrays, s: Scratch, hosts: Ints) -> int:
    """A user may have changed anything. Starts are only a guide, and are put within range."""
    for i in range(len(hosts)):
        if not is_sound(p, s, hosts[i]):
            return i
        for activity in range(hosts.shape[2]):
            hosts[i, STARTS, activity] = min(max(hosts[i, STARTS, activity], 0), p.horizon)
    return -1
