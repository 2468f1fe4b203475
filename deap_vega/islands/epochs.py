"""Islands: each runs the coevolution loop for an epoch, then viruses and elite hosts migrate.

An epoch is a pure task, with the island's state in and out and a random stream of its own. So it
does not matter where it runs, or whether it runs twice.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from deap_vega.evolution import batches, evaluation, toolboxes
from deap_vega.evolution.budget import Budget
from deap_vega.evolution.loop import Record, evolve
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.tuned import Breeder
from deap_vega.evolution.types import Host
from deap_vega.islands.island import Island
from deap_vega.kernels.guide import Guide
from deap_vega.parallel.pool import Shared
from deap_vega.parallel.workers import batched_map
from deap_vega.problem.problem import Problem


@dataclass(frozen=True)
class Recipe:
    """What stays the same for a whole run. The tuned search is the one that has a guide."""

    problem: Problem
    algorithm: str
    parameters: Parameters
    guide: Guide | None = None


@dataclass(frozen=True)
class Sizes:
    hosts: int
    viruses: int
    breeding_passes: int = 0  # see `Breeder` for these two
    infection_passes: int = 0


@dataclass(frozen=True)
class Length:
    """An epoch ends with the first generation that reaches any of these."""

    generations: float = math.inf
    schedules: float = math.inf
    seconds: float = math.inf

    def share_done(self, record: Record) -> float:
        spent = (record["gen"], record["schedules"], record["seconds"])
        limits = (self.generations, self.schedules, self.seconds)
        return float(
            max(s / limit if limit > 0 else 1 for s, limit in zip(spent, limits, strict=True))
        )


@dataclass(frozen=True)
class Epoch:
    recipe: Shared[Recipe]
    island: Island
    seed: str
    sizes: Sizes
    length: Length
    spread: tuple[float, float]  # of the niches, at the start and at the end
    schedules: int | None  # the run's own limits, which end it even within a generation
    seconds: float | None
    target: float  # a fitness that is proven to be optimal
    halted: Callable[[], bool] = field(default=bool, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"halted": bool}  # a signal reaches only this process


def run_epoch(epoch: Epoch) -> tuple[Island, list[dict[str, Any]]]:
    """The island after the epoch, and the Logbook's rows."""
    recipe, sizes, rng = epoch.recipe.value, epoch.sizes, Random(epoch.seed)
    budget = Budget(epoch.schedules, epoch.seconds, epoch.halted)
    breeder = recipe.guide and Breeder(
        recipe.problem, recipe.guide, rng, sizes.breeding_passes, sizes.infection_passes
    )
    host_box, virus_box = toolboxes.tuned_toolboxes(breeder) if breeder else _paper(epoch, rng)

    hosts, viruses = epoch.island.hosts(), epoch.island.viruses()
    batches.evaluate_invalid(host_box, hosts, budget)
    if (missing := sizes.hosts - len(hosts)) > 0:
        hosts += host_box.population(missing, budget) if breeder else host_box.population(missing)
    viruses += virus_box.population(hosts, sizes.viruses - len(viruses))
    if len(hosts) > sizes.hosts:  # immigrants have come
        hosts = host_box.select(batches.evaluate_invalid(host_box, hosts, budget), sizes.hosts)

    def finished(record: Record) -> bool:
        done = epoch.length.share_done(record)
        if breeder:
            breeder.spread = epoch.spread[0] + min(done, 1) * (epoch.spread[1] - epoch.spread[0])
        return done >= 1 or record["hosts"]["best"] <= epoch.target

    logbook = evolve(hosts, viruses, host_box, virus_box, budget, finished)
    rows = [
        host_row | (virus_row if viruses else {})
        for host_row, virus_row in zip(
            logbook.chapters["hosts"], logbook.chapters["viruses"], strict=True
        )
    ]
    return epoch.island.after(hosts, viruses, len(logbook) - 1, budget.used), rows


def _paper(epoch: Epoch, rng: Random) -> tuple[Any, Any]:
    recipe = epoch.recipe.value
    hosts = toolboxes.paper_hosts(recipe.problem, recipe.parameters, rng)
    hosts.register("evaluate", partial(_evaluate, epoch.recipe))
    hosts.register("map", batched_map)
    if recipe.algorithm == "ve":
        hosts.register("breed", batches.no_children)
    return hosts, toolboxes.virus_toolbox(recipe.parameters, rng=rng)


def _evaluate(recipe: Shared[Recipe], host: Host) -> tuple[float]:
    return evaluation.evaluate(host, problem=recipe.value.problem)


def migrate(islands: list[Island], elite: int = 2) -> list[Island]:
    """Around a ring, each island gets its neighbour's best hosts, and its liveliest virus."""
    if len(islands) < 2:
        return islands
    return [_joined(island, islands[i - 1], elite) for i, island in enumerate(islands)]


def _joined(island: Island, neighbour: Island, elite: int) -> Island:
    best = neighbour.ranking()[:elite]
    entries, vitals = island.entries.copy(), island.vitals.copy()
    if len(entries) and len(neighbour.entries):
        weakest, liveliest = island.lives.argmin(), neighbour.lives.argmax()
        entries[weakest], vitals[weakest] = (
            neighbour.entries[liveliest],
            neighbour.vitals[liveliest],
        )
    return replace(
        island,
        genes=np.concatenate([island.genes, neighbour.genes[best]]),
        fitness=np.concatenate([island.fitness, neighbour.fitness[best]]),
        entries=entries,
        vitals=vitals,
    )
