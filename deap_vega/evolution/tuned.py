"""The tuned operators: compiled, and each working on the whole population at once."""

import math
from dataclasses import dataclass
from random import Random
from typing import Any

import numpy as np

from deap_vega.evolution.budget import Budget
from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.types import FitnessPair, Host, Virus
from deap_vega.kernels.arrays import MODES, Floats, Ints
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.improve import MOST_PASSES
from deap_vega.kernels.niches import Population, admit_all, empty_population
from deap_vega.kernels.offspring import NEWCOMER, breed_offspring
from deap_vega.problem.problem import Problem

_NONE = np.zeros(0, np.int32)


@dataclass
class Breeder:
    """The operators on hosts. Their fitness is the objective, then the modes' shadow price."""

    problem: Problem
    guide: Guide
    rng: Random
    breeding_passes: int  # decoding passes for each generation's children
    infection_passes: int  # decoding passes for each virus's turn
    spread: float = 0.0  # a niche's radius, as a share of the greatest distance

    def population(self, n: int, budget: Budget) -> list[Host]:
        """`n` founders, or as many as the budget allows."""
        population = empty_population(n, self.problem.size, self.guide.reach)
        while budget.left and population.scores[-1, 0] == math.inf:
            empty = int(np.isinf(population.scores[:, 0]).sum())
            self._breed(
                population, _NONE, _NONE, min(MOST_PASSES * empty, self.breeding_passes), budget
            )
        return [
            _host(population, place)
            for place in np.flatnonzero(population.scores[:, 0] < math.inf).tolist()
        ]

    def evaluate(self, host: Host) -> tuple[float, float]:
        value = decode_all(self.problem, host.genes[None]).item()
        chosen = self.problem.arrays.first_mode[:-1] + host.genes[MODES]
        return value, float(self.guide.shadow[chosen].sum())

    def breed(self, toolbox: Any, hosts: list[Host], budget: Budget) -> list[Host]:
        """Of all the offspring, the children that held a place at the end."""
        population = self._as_arrays(hosts)
        self._breed(population, _NONE, _NONE, self.breeding_passes, budget)
        return [
            _host(population, place)
            for place in np.flatnonzero(population.source == NEWCOMER).tolist()
        ]

    def select(self, hosts: list[Host], k: int) -> list[Host]:
        """The first `k`, after each of the others has tried for a place by the rule of niches."""
        if len(hosts) <= k:
            return hosts
        population = self._as_arrays(hosts[:k])
        admit_all(population, *_stack(hosts[k:]), k)
        return [hosts[source] for source in population.source.tolist()]

    def infect_all(
        self,
        toolbox: Any,
        virus_toolbox: Any,
        virus: Virus,
        hosts: list[Host],
        places: list[int],
        budget: Budget,
    ) -> tuple[list[float], list[float]]:
        """Infected copies compete for any place, as children do, and not only for their host's.

        Returns the fitness before and after in each place that they took.
        """
        if not places:
            return [], []
        population = self._as_arrays(hosts)
        entries = np.array(virus.encoded(), np.int32)
        self._breed(population, np.array(places, np.int32), entries, self.infection_passes, budget)
        taken = np.flatnonzero(population.source == NEWCOMER).tolist()
        before = [-hosts[place].fitness.wvalues[0] for place in taken]
        for place in taken:
            hosts[place] = _host(population, place)
        return before, population.scores[taken, 0].tolist()

    def virus(self, host: Host) -> Virus:
        """A new virus is a random rounding of the relaxation's modes, with no wildcard yet."""
        first_mode = self.problem.arrays.first_mode
        fractions = np.random.default_rng(self.rng.getrandbits(64)).random(len(host))
        # Each activity's shares add up to 1, so j + a fraction falls among the modes of j.
        drawn = np.searchsorted(self.guide.shares.cumsum(), np.arange(len(host)) + fractions)
        modes = np.clip(drawn, first_mode[:-1], first_mode[1:] - 1) - first_mode[:-1]
        return Virus(modes.tolist(), rate=1.0)

    def _as_arrays(self, hosts: list[Host]) -> Population:
        radius = self.spread * 3 * self.guide.reach * self.problem.size
        return Population(
            *_stack(hosts), np.arange(len(hosts), dtype=np.int32), self.guide.reach, radius
        )

    def _breed(
        self, population: Population, carriers: Ints, virus: Ints, passes: int, budget: Budget
    ) -> None:
        arrays, scratch, seed = self.problem.arrays, self.problem.scratch, self.rng.getrandbits(63)
        passes = min(passes, budget.left)
        budget.used += breed_offspring(
            arrays, scratch, self.guide, population, carriers, virus, passes, seed
        )


def expose_all(virus: Virus, count: int) -> list[int]:
    return list(range(count))


def age(virus: Virus, before: list[float], after: list[float]) -> None:
    """A virus lives for as long as its infections keep improving hosts."""
    change = sum(after) - sum(before)
    virus.fitness.values = (change,)
    virus.life = 0.5 * virus.life + (change < 0) - 0.4


def _stack(hosts: list[Host]) -> tuple[Ints, Floats]:
    return np.array([host.genes for host in hosts]), -np.array([h.fitness.wvalues for h in hosts])


def _host(population: Population, place: int) -> Host:
    fitness = FitnessPair.__new__(FitnessPair)
    value, price = population.scores[place].tolist()
    fitness.wvalues = (-value, -price)
    return Host.from_genes(population.genes[place].copy(), fitness)
