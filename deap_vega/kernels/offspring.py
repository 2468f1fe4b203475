"""The tuned search's inner loop: many children in one call, each competing for a place at once."""

import math

from deap_vega.kernels.arrays import FORWARD, LIST, MODES, STARTS, Arrays, Floats, Ints, Scratch
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.improve import improve
from deap_vega.kernels.jit import index, inline, kernel, routine
from deap_vega.kernels.justify import set_prices, sort_list
from deap_vega.kernels.lists import cross
from deap_vega.kernels.niches import Population, admit, copy_genes, weakest
from deap_vega.kernels.rng import below, uniform

NEWCOMER = -1
_P_RELAXED = 0.7  # a founder's activity takes its mode from the relaxation, else any


@kernel
def breed_offspring(
    p: Arrays,
    s: Scratch,
    g: Guide,
    population: Population,
    mothers: Ints,
    prices: Floats,
    passes: int,
    seed: int,
) -> int:
    """Spend `passes` decoding passes on children. Returns how many were used.

    Empty places (of infinite fitness) get founders first. After that, a child is a cross of one of
    the `mothers` with any host. Its passes choose modes by a random row of `prices`.
    """
    s.random[0] = seed
    used, hosts = 0, len(population.genes)
    worst = weakest(population)
    while used < passes:
        rival, child, allowed = population.scores[worst, 0], s.child, passes - used
        site = 0
        if rival == math.inf:
            found(p, s, g, child, worst == 0)
            allowed = allowed if worst else 1
        else:
            mother = population.genes[mothers[below(s, len(mothers))]]
            site = cross(s, mother, population.genes[below(s, hosts)], child, g.stretch)
            change_modes(p, s, g, child)
        if len(prices) > 1 or not used:
            set_prices(s, prices[below(s, len(prices))])
        value, promise, spent = improve(p, s, g, child, rival, allowed, site)
        used += spent
        if value > rival:
            continue
        price = _price(p, g, child) - promise
        if rival == math.inf:
            copy_genes(child, population.genes[worst])
            population.scores[worst, 0], population.scores[worst, 1] = value, price
        elif not admit(population, worst, child, value, price, NEWCOMER):
            continue
        worst = weakest(population)
    return used


@inline
def _price(p: Arrays, g: Guide, genes: Ints) -> float:
    total = 0.0
    for activity in range(genes.shape[1]):
        total += g.shadow[index(p.first_mode[activity] + genes[MODES, activity])]
    return total


@inline
def change_modes(p: Arrays, s: Scratch, g: Guide, genes: Ints) -> None:
    for _ in range(int(g.mutations * uniform(s) + 0.5)):
        activity = below(s, genes.shape[1])
        genes[MODES, activity] = below(s, p.first_mode[activity + 1] - p.first_mode[activity])


@routine
def found(p: Arrays, s: Scratch, g: Guide, genes: Ints, first: bool) -> None:
    """A founder, listed by latest starts with some noise. The first keeps the safe modes."""
    span = 0
    for latest in g.latest:
        span = max(span, latest)
    noise = 0 if first else min(int(span * uniform(s)) + g.reach, p.horizon)
    for activity in range(genes.shape[1]):
        genes[LIST, activity] = g.order[activity]
        genes[MODES, activity] = g.safe_modes[activity] if first else _draw_mode(p, s, g, activity)
        genes[STARTS, activity] = s.keys[activity] = g.latest[activity] + below(s, noise)
    sort_list(p, s, genes, FORWARD, span + noise, False)


@inline
def _draw_mode(p: Arrays, s: Scratch, g: Guide, activity: int) -> int:
    first, count = p.first_mode[activity], p.first_mode[activity + 1] - p.first_mode[activity]
    if uniform(s) >= _P_RELAXED:
        return below(s, count)
    mode, left = 0, uniform(s) - g.shares[first]
    while left >= 0 and mode < count - 1:
        mode += 1
        left -= g.shares[first + mode]
    return mode
