"""The tuned search's inner loop: many children in one call, each competing for a place at once."""

import math

from deap_vega.kernels.arrays import FORWARD, LIST, MODES, STARTS, Arrays, Ints, Scratch
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.improve import MOST_PASSES, improve
from deap_vega.kernels.jit import inline, kernel, routine
from deap_vega.kernels.justify import hasten_critical, sort_list
from deap_vega.kernels.lists import cross
from deap_vega.kernels.niches import Population, admit, copy_genes, weakest
from deap_vega.kernels.rng import below, uniform

NEWCOMER = -1
_P_REORDER = 0.6  # an infected host's list adapts to its new modes
_P_RELAXED = 0.7  # a founder's activity takes its mode from the relaxation, else any


@kernel
def breed_offspring(
    p: Arrays,
    s: Scratch,
    g: Guide,
    population: Population,
    carriers: Ints,
    virus: Ints,
    passes: int,
    seed: int,
) -> int:
    """Spend `passes` decoding passes on children. Returns how many were used.

    Empty places (of infinite fitness) get founders first. After that, a child is a cross of two
    hosts or, if there are `carriers`, a copy of one of those with a part of the virus (whose
    wildcards are negative).
    """
    s.random[0] = seed
    used = 0
    worst = weakest(population)
    while used < passes:
        rival, child = population.scores[worst, 0], s.child
        plain = passes - used < MOST_PASSES
        if rival == math.inf:
            plain |= found(p, s, g, child, worst == 0)
        elif len(carriers):
            copy_genes(population.genes[carriers[below(s, len(carriers))]], child)
            infect(p, s, virus, child)
        else:
            hosts = len(population.genes)
            cross(s, population.genes[below(s, hosts)], population.genes[below(s, hosts)], child)
            change_modes(p, s, child)
        value, spent = improve(p, s, g, child, rival, plain)
        used += spent
        if len(carriers):
            s.fixed[:] = 0
        if rival == math.inf:
            copy_genes(child, population.genes[worst])
            population.scores[worst, 0], population.scores[worst, 1] = value, _price(p, g, child)
        elif value > rival or not admit(
            population, worst, child, value, _price(p, g, child), NEWCOMER
        ):
            continue
        worst = weakest(population)
    return used


@inline
def _price(p: Arrays, g: Guide, genes: Ints) -> float:
    total = 0.0
    for activity in range(genes.shape[1]):
        total += g.shadow[p.first_mode[activity] + genes[MODES, activity]]
    return total


@inline
def change_modes(p: Arrays, s: Scratch, genes: Ints) -> None:
    for _ in range(int(3 * uniform(s) + 0.5)):
        activity = below(s, genes.shape[1])
        genes[MODES, activity] = below(s, p.first_mode[activity + 1] - p.first_mode[activity])


@inline
def infect(p: Arrays, s: Scratch, virus: Ints, genes: Ints) -> None:
    """Apply a random part of the virus, so that no two infections of one host are the same.

    The passes would often just undo the changes. So half of the infections fix them, and everything
    else has to adapt.
    """
    share, firm = uniform(s), uniform(s) < 0.5
    for activity in range(len(virus)):
        if 0 <= virus[activity] != genes[MODES, activity] and uniform(s) < share:
            genes[MODES, activity], s.fixed[activity] = virus[activity], firm
    if uniform(s) < _P_REORDER:
        hasten_critical(p, s, genes, 0.4 * uniform(s))


@routine
def found(p: Arrays, s: Scratch, g: Guide, genes: Ints, first: bool) -> bool:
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
    return first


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
