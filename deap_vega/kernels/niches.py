"""Who gets a place in the population.

Hosts closer than a radius share a niche, and only the fitter stays. The radius shrinks to nothing
over a cycle of the search, which moves it from exploring to refining at any population size.
"""

from typing import NamedTuple

import numpy as np

from deap_vega.kernels.arrays import MODES, STARTS, Floats, Ints
from deap_vega.kernels.jit import index, inline, kernel, routine


class Population(NamedTuple):
    """A population as arrays."""

    genes: Ints  # [hosts, 3, activities]
    scores: Floats  # [hosts, 2]: the fitness; for ties, the shadow price less the promise
    source: Ints  # [hosts]: who holds each place, as the caller numbers them
    reach: int  # see `Guide.reach`
    radius: float


def empty_population(hosts: int, activities: int, reach: int) -> Population:
    genes, scores = np.zeros((hosts, 3, activities), np.int32), np.full((hosts, 2), np.inf)
    return Population(genes, scores, np.arange(hosts, dtype=np.int32), reach, 0.0)


@inline
def copy_genes(source: Ints, target: Ints) -> None:
    for row in range(3):
        for i in range(source.shape[1]):
            target[row, i] = source[row, i]


@inline
def _distance(one: Ints, other: Ints, reach: int) -> int:
    """A different mode counts half as much as a wholly different start."""
    far, apart, changed = np.int32(reach), 0, np.int32(0)  # 32 bits fill a vector twice as well
    for j in range(one.shape[1]):
        apart += index(int(min(np.int32(abs(np.int32(one[STARTS, j] - other[STARTS, j]))), far)))
        changed = np.int32(changed + (one[MODES, j] != other[MODES, j]))
    return int(2 * apart + reach * changed)


@inline
def _worse(population: Population, place: int, value: float, price: float) -> bool:
    own = population.scores[place, 0]
    return bool(own > value or (own == value and population.scores[place, 1] > price))


@routine
def weakest(population: Population) -> int:
    worst = 0
    for place in range(1, len(population.scores)):
        if _worse(population, place, population.scores[worst, 0], population.scores[worst, 1]):
            worst = place
    return worst


@routine
def admit(
    population: Population, worst: int, genes: Ints, value: float, price: float, source: int
) -> bool:
    """Let a newcomer replace a neighbour, or else the weakest, unless a neighbour is fitter."""
    if not _as_good(population, worst, value, price):
        return False
    place = worst
    for other in range(len(population.scores)):
        if _distance(genes, population.genes[other], population.reach) <= population.radius:
            if not _as_good(population, other, value, price):
                return False
            place = other
    copy_genes(genes, population.genes[place])
    population.scores[place, 0], population.scores[place, 1] = value, price
    population.source[place] = source
    return True


@inline
def _as_good(population: Population, place: int, value: float, price: float) -> bool:
    """Ties go to the newcomer, which lets the search drift across plateaus."""
    own = population.scores[place, 0]
    return bool(value < own or (value == own and price <= population.scores[place, 1]))


@kernel
def admit_all(population: Population, genes: Ints, scores: Floats, first_source: int) -> None:
    for i in range(len(genes)):
        admit(
            population, weakest(population), genes[i], scores[i, 0], scores[i, 1], first_source + i
        )
