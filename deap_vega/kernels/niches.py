"""Who gets a place in the population.

Hosts closer than a radius share a niche, and only the fitter stays. The radius shrinks to nothing
over a cycle of the search, which moves it from exploring to refining at any population size.
"""

from typing import NamedTuple

import numpy as np

from deap_vega.kernels.arrays import MODES, STARTS, Floats, Ints
from deap_vega.kernels.jit import inline, kernel, routine


class Herd(NamedTuple):
    """A population as arrays."""

    genes: Ints  # [hosts, 3, activities]
    scores: Floats  # [hosts, 2]: the fitness, then the shadow price of the modes to break ties
    source: Ints  # [hosts]: who holds each place, as the caller numbers them
    reach: int  # see `Guide.reach`
    radius: float


def empty_herd(hosts: int, activities: int, reach: int) -> Herd:
    genes, scores = np.zeros((hosts, 3, activities), np.int32), np.full((hosts, 2), np.inf)
    return Herd(genes, scores, np.arange(hosts, dtype=np.int32), reach, 0.0)


@inline
def copy_genes(source: Ints, target: Ints) -> None:
    for row in range(3):
        for i in range(source.shape[1]):
            target[row, i] = source[row, i]


@inline
def _distance(one: Ints, other: Ints, reach: int) -> int:
    """A different mode counts half as much as a wholly different start."""
    total = 0
    for j in range(one.shape[1]):
        total += 2 * min(abs(one[STARTS, j] - other[STARTS, j]), reach)
        total += reach * (one[MODES, j] != other[MODES, j])
    return total


@inline
def _worse(herd: Herd, place: int, value: float, price: float) -> bool:
    own = herd.scores[place, 0]
    return bool(own > value or (own == value and herd.scores[place, 1] > price))


@routine
def weakest(herd: Herd) -> int:
    worst = 0
    for place in range(1, len(herd.scores)):
        if _worse(herd, place, herd.scores[worst, 0], herd.scores[worst, 1]):
            worst = place
    return worst


@routine
def admit(herd: Herd, worst: int, genes: Ints, value: float, price: float, source: int) -> bool:
    """Let a newcomer replace a neighbour, or else the weakest, unless a neighbour is fitter."""
    if not _as_good(herd, worst, value, price):
        return False
    place = worst
    for other in range(len(herd.scores)):
        if _distance(genes, herd.genes[other], herd.reach) <= herd.radius:
            if not _as_good(herd, other, value, price):
                return False
            place = other
    copy_genes(genes, herd.genes[place])
    herd.scores[place, 0], herd.scores[place, 1], herd.source[place] = value, price, source
    return True


@inline
def _as_good(herd: Herd, place: int, value: float, price: float) -> bool:
    """Ties go to the newcomer, which lets the search drift across plateaus."""
    own = herd.scores[place, 0]
    return bool(value < own or (value == own and price <= herd.scores[place, 1]))


@kernel
def admit_all(herd: Herd, genes: Ints, scores: Floats, first_source: int) -> None:
    for i in range(len(genes)):
        admit(herd, weakest(herd), genes[i], scores[i, 0], scores[i, 1], first_source + i)
