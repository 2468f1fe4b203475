"""The tuned operators on single hosts. As DEAP's do, they work in place and return tuples."""

import math
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any

import numpy as np

from deap_vega.evolution.evaluation import unsound_host
from deap_vega.evolution.host_toolbox import keeps_objective
from deap_vega.evolution.tuned_viruses import ViralPrices
from deap_vega.evolution.types import Host, Virus
from deap_vega.kernels import breakout
from deap_vega.kernels import operators as steps
from deap_vega.kernels.arrays import Floats, Ints
from deap_vega.kernels.guide import Guide
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_up import warm_up_operators

# With a fitness of the user's, it is unknown what a period is worth, and how far to trust greed.
_PRICE_RANGE = (0.03, 10.0)  # as multiples of what it typically costs to save a period
_P_OTHER_PRICE = 0.7
_LEAST_P_KEEP = 0.2
_BREAKOUT_MOVES = 150_000  # in one attempt
ROUND_PASSES = 6  # that take as long as a round of the breakout method, and that it counts as


@dataclass
class Operators:
    problem: Problem
    guide: Guide
    rng: Random
    passes: int = 0  # that `improve` and `shorten` have used so far

    def population(self, n: int, *, toolbox: Any, fitness: type[Any]) -> list[Host]:
        """The first has modes that keep within the budgets, if any such are known."""
        return [self.founder(toolbox=toolbox, fitness=fitness, safe=i == 0) for i in range(n)]

    def founder(self, *, toolbox: Any, fitness: type[Any], safe: bool = False) -> Host:
        """Modes drawn from the relaxation, listed by latest starts with some noise."""
        genes = np.zeros((1, 3, self.problem.size), np.int32)
        self.apply(steps.FOUND_SAFE if safe else steps.FOUND, genes)
        host: Host = toolbox.repair(Host.from_genes(genes[0], fitness()))[0]
        return host

    def mate(self, mother: Host, father: Host, *, toolbox: Any) -> tuple[Host, Host]:
        """DEAP's algorithms know of no repair or improvement, so this and `mutate` end in both."""
        daughter, son = self.cross(mother, father)
        return _finished(toolbox, daughter), _finished(toolbox, son)

    def mutate(self, host: Host, *, toolbox: Any) -> tuple[Host]:
        return (_finished(toolbox, self.change(host)[0]),)

    def cross(self, mother: Host, father: Host) -> tuple[Host, Host]:
        """Two-point crossover of the lists. Each activity keeps the mode of its parent."""
        daughter, son = self.stacked([mother, father]), self.stacked([father, mother])
        for host, parents in ((mother, daughter), (father, son)):
            self.apply(steps.CROSS, parents)
            host.genes[:] = parents[0]
        return mother, father

    def change(self, host: Host) -> tuple[Host]:
        """Give a few activities a random mode, and move one along the list."""
        return self._on(host, steps.MUTATE)

    def repair(self, host: Host) -> tuple[Host]:
        """Change modes so as to come within the budgets, at the least harm."""
        return self._on(host, steps.REPAIR)

    def improve(self, host: Host, *, toolbox: Any) -> tuple[Host]:
        """Up to three passes, forward and backward, that change modes and the list as they go."""
        guide = self.guide if keeps_objective(toolbox) else self._varied_guide()
        return self._on(host, steps.IMPROVE, guide=guide)

    def shorten(self, host: Host) -> tuple[Host]:
        """Try to finish a period sooner, by the breakout method. If that fails, nothing changes."""
        if not self.guide.breakout:
            return (host,)
        problem, guide, genes = self.problem, self.guide, self.stacked([host])[0]
        penalties = breakout.new_penalties(problem.arrays, guide, problem.peaks)
        seed = self.rng.getrandbits(63)
        rounds, shorter = breakout.shorten(
            problem.arrays, problem.scratch, guide, genes, penalties, self.breakout_rounds, seed
        )
        if rounds == breakout.UNSOUND:
            raise unsound_host(problem, genes)
        self.passes += ROUND_PASSES * rounds
        if shorter:
            host.genes[:] = genes
            del host.fitness.values
        return (host,)

    @property
    def breakout_rounds(self) -> int:
        return _BREAKOUT_MOVES // max(self.problem.size, 100)

    def infect(self, virus: Virus, host: Host) -> tuple[Host]:
        """One pass, in which each activity takes the mode that is best at the virus's prices."""
        return self._on(host, steps.INFECT, prices=self.viruses.variants(virus, 1)[0])

    @property
    def viruses(self) -> ViralPrices:
        return ViralPrices(self.problem, self.guide, self.rng)

    def stacked(self, hosts: list[Host]) -> Ints:
        for host in hosts:
            if host.genes.shape != (3, self.problem.size):
                raise unsound_host(self.problem, host.genes)
        return np.array([host.genes for host in hosts], np.int32)

    def apply(
        self, step: int, genes: Ints, prices: Floats | None = None, guide: Guide | None = None
    ) -> None:
        warm_up_operators()
        problem, seed = self.problem, self.rng.getrandbits(63)
        prices = self.guide.shadow if prices is None else prices
        unsound, passes = steps.operate(
            problem.arrays, problem.scratch, guide or self.guide, step, genes, prices, seed
        )
        if unsound >= 0:
            raise unsound_host(problem, genes[unsound])
        self.passes += passes

    def _on(self, host: Host, step: int, **more: Any) -> tuple[Host]:
        genes = self.stacked([host])
        self.apply(step, genes, **more)
        if step == steps.IMPROVE or not np.array_equal(host.genes, genes[0]):
            host.genes[:] = genes[0]
            del host.fitness.values
        return (host,)

    def _varied_guide(self) -> Guide:
        guide = self.guide._replace(p_keep=max(self.guide.p_keep, _LEAST_P_KEEP))
        if not self._crash_price or self.rng.random() >= _P_OTHER_PRICE:
            return guide
        price = self._crash_price * math.exp(self.rng.uniform(*map(math.log, _PRICE_RANGE)))
        return guide._replace(period_price=price, urgent=guide.urgent + 10 * price)

    @cached_property
    def _crash_price(self) -> float:
        """What it typically costs to shorten an activity by one unit of time."""
        p = self.problem.arrays
        cost, time = (
            (np.maximum.reduceat(x, p.first_mode[:-1]) - np.minimum.reduceat(x, p.first_mode[:-1]))
            for x in (p.cost, p.duration)
        )
        return float(cost.sum() / max(time.sum(), 1))


def _finished(toolbox: Any, host: Host) -> Host:
    finished: Host = toolbox.improve(toolbox.repair(host)[0])[0]
    return finished
