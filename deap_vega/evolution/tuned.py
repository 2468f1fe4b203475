"""The tuned steps over a whole population.

While a toolbox's operators are untouched, one kernel does their work, many times faster. Otherwise
each child goes through whatever is registered.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from deap_vega.evolution import stepwise
from deap_vega.evolution.batches import evaluate_invalid, unevaluated
from deap_vega.evolution.budget import Budget
from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.host_toolbox import keeps_objective, origin_of, untouched
from deap_vega.evolution.pace import Pace
from deap_vega.evolution.tuned_operators import ROUND_PASSES, Operators
from deap_vega.evolution.types import Host, Virus, require_same_weights, weighted
from deap_vega.kernels.arrays import MODES, Floats, Ints
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.improve import MOST_PASSES
from deap_vega.kernels.niches import Population, admit_all, empty_population
from deap_vega.kernels.offspring import NEWCOMER, breed_offspring
from deap_vega.kernels.operators import CHECK

_FUSED = ("clone", "map", "mate", "mutate", "repair", "improve", "select")
_BREEDING_PASSES, _INFECTION_PASSES = 8, 8  # for each host, when no island sets the pace


@dataclass
class Breeder(Operators):
    """Of equally fit hosts, it prefers the one with cheaper modes and more slack."""

    pace: Pace | None = None  # set by an island. Without it, the pace follows the budget
    trusting: bool = False  # no host has been in a user's hands
    _spread: float = 0.0

    def keep_pace(self, toolbox: Any, pace: Pace) -> None:
        """For an island, which knows how far the cycle has come."""
        self.pace, self._spread = pace, pace.spread(self.problem, self._may_break_out(toolbox))

    def founders(self, toolbox: Any, n: int, budget: Budget) -> list[Host]:
        """`n` improved founders with their fitness, or as many as the budget allows."""
        population = empty_population(n, self.problem.size, self.guide.reach)
        while budget.left and population.scores[-1, 0] == math.inf:
            empty = int(np.isinf(population.scores[:, 0]).sum())
            passes = min(MOST_PASSES * empty, self._pace(n, budget).breeding_passes)
            self._breed(population, passes, budget)
        return _hosts(toolbox, population, population.scores[:, 0] < math.inf)

    def evaluate(self, host: Host) -> tuple[float, float]:
        """The objective and the shadow price. Islands keep both, to spare working the price out."""
        genes = host.genes[None]
        return decode_all(self.problem, genes).item(), self._prices(genes, self.guide.shadow).item()

    def breed(self, toolbox: Any, hosts: list[Host], budget: Budget) -> list[Host]:
        """Of all the kernel's offspring, the children that held a place at the end."""
        pace = self._pace(len(hosts), budget)
        self._spread = pace.spread(self.problem, self._may_break_out(toolbox))
        shorter = self._shortened(toolbox, hosts, pace, budget)
        if not self.fuses(toolbox, hosts):
            return shorter + stepwise.breed(self, toolbox, hosts, budget)
        population = self._as_arrays(hosts, self._checked(hosts))
        self._breed(population, pace.breeding_passes, budget)
        return shorter + _hosts(toolbox, population, population.source == NEWCOMER)

    def select(self, hosts: list[Host], k: int, *, toolbox: Any) -> list[Host]:
        """The first `k`, after each of the others has tried for a place by the rule of niches."""
        if not 0 < k < len(hosts):
            return list(hosts[:k])
        genes = self._genes(hosts)
        scores = self._scores(hosts, genes) if self._is_ours(toolbox, hosts) else _ranks(hosts)
        population = self._population(genes[:k], scores[:k])
        admit_all(population, genes[k:], scores[k:], k)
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
        """The children of the exposed hosts are infected, and compete for any place.

        Returns the fitness before and after in each place that they took.
        """
        if not places:
            return [], []
        ours = virus_toolbox.infect is origin_of(toolbox).operators["infect"]
        if not (ours and self.fuses(toolbox, hosts)):
            return stepwise.infect_all(self, toolbox, virus_toolbox, virus, hosts, places, budget)
        population = self._as_arrays(hosts, self._checked(hosts))
        passes = self._pace(len(hosts), budget).infection_passes
        guide = self.viruses.guide_of(virus)
        surcharge = guide.shadow - self.guide.shadow
        population.scores[:, 1] += self._prices(population.genes, surcharge)
        self._breed(population, passes, budget, places, guide, self.viruses.variants(virus))
        population.scores[:, 1] -= self._prices(population.genes, surcharge)
        taken = np.flatnonzero(newcomers := population.source == NEWCOMER).tolist()
        before = [-hosts[place].fitness.wvalues[0] for place in taken]
        for place, host in zip(taken, _hosts(toolbox, population, newcomers), strict=True):
            hosts[place] = host
        return before, population.scores[taken, 0].tolist()

    def fuses(self, toolbox: Any, hosts: list[Host]) -> bool:
        """Whether the kernel would do the same job as the registered operators."""
        return untouched(toolbox, *_FUSED) and self._is_ours(toolbox, hosts)

    def _shortened(self, toolbox: Any, hosts: list[Host], pace: Pace, budget: Budget) -> list[Host]:
        """Late in a cycle, each generation tries to shorten one of the best hosts."""
        fits = budget.left > ROUND_PASSES * self.breakout_rounds
        if not (fits and pace.breaks_out(self._may_break_out(toolbox))):
            return []
        best, before = max(host.fitness.wvalues[0] for host in hosts), self.passes
        parent = self.rng.choice([host for host in hosts if host.fitness.wvalues[0] == best])
        (child,) = toolbox.shorten(toolbox.clone(parent))
        budget.used += self.passes - before
        return [] if child == parent else evaluate_invalid(toolbox, unevaluated([child]), budget)

    def _may_break_out(self, toolbox: Any) -> bool:
        """An earlier finish need not serve a fitness of the user's."""
        return self.guide.breakout and keeps_objective(toolbox)

    def _is_ours(self, toolbox: Any, hosts: list[Host]) -> bool:
        fitness = origin_of(toolbox).fitness
        return self.trusting or (
            keeps_objective(toolbox)
            and all(host.is_plain and host.fitness.weights == fitness.weights for host in hosts)
        )

    def _pace(self, hosts: int, budget: Budget) -> Pace:
        if self.pace:
            return self.pace
        done = budget.share_done
        passes = budget.used / done if done else 0
        return Pace(_BREEDING_PASSES * hosts, _INFECTION_PASSES * hosts + 3, passes, done)

    def _genes(self, hosts: list[Host]) -> Ints:
        return np.array([host.genes for host in hosts]) if self.trusting else self.stacked(hosts)

    def _checked(self, hosts: list[Host]) -> Ints:
        genes = self._genes(hosts)
        if not self.trusting:
            self.apply(CHECK, genes)
        return genes

    def _prices(self, genes: Ints, of_modes: Floats) -> Floats:
        chosen = self.problem.arrays.first_mode[:-1] + genes[:, MODES]
        prices: Floats = of_modes.take(chosen, mode="clip").sum(axis=1)
        return prices

    def _scores(self, hosts: list[Host], genes: Ints) -> Floats:
        scores = -np.array([host.fitness.wvalues for host in hosts])
        if scores.shape[1] == 2:
            return scores
        return np.column_stack([scores, self._prices(genes, self.guide.shadow)])

    def _as_arrays(self, hosts: list[Host], genes: Ints) -> Population:
        return self._population(genes, self._scores(hosts, genes))

    def _population(self, genes: Ints, scores: Floats) -> Population:
        radius = self._spread * 3 * self.guide.reach * self.problem.size
        places = np.arange(len(genes), dtype=np.int32)
        return Population(genes, scores, places, self.guide.reach, float(radius))

    def _breed(
        self,
        population: Population,
        passes: int,
        budget: Budget,
        places: list[int] | None = None,
        guide: Guide | None = None,
        prices: Floats | None = None,
    ) -> None:
        mothers = np.arange(len(population.genes), dtype=np.int32)[places or slice(None)]
        prices = self.guide.shadow[None] if prices is None else prices
        arrays, scratch, seed = self.problem.arrays, self.problem.scratch, self.rng.getrandbits(63)
        passes = min(passes, budget.left)
        budget.used += breed_offspring(
            arrays, scratch, guide or self.guide, population, mothers, prices, passes, seed
        )


def _ranks(hosts: list[Host]) -> Floats:
    """Any fitness as the scores that niches compare."""
    require_same_weights(host.fitness.weights for host in hosts)
    values = [host.fitness.wvalues for host in hosts]
    ranks = {value: rank for rank, value in enumerate(sorted(set(values), reverse=True))}
    return np.array([(ranks[value], 0) for value in values], float)


def _hosts(toolbox: Any, population: Population, chosen: Any) -> list[Host]:
    kind = origin_of(toolbox).fitness
    values = (-population.scores[chosen, : len(kind.weights)]).tolist()
    return [
        Host.from_genes(genes.copy(), weighted(kind, own))
        for genes, own in zip(population.genes[chosen], values, strict=True)
    ]
