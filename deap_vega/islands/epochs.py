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

from deap_vega.evolution import batches, evaluation
from deap_vega.evolution.budget import Budget
from deap_vega.evolution.host_toolbox import origin_of, untouched
from deap_vega.evolution.loop import Record, evolve
from deap_vega.evolution.pace import Pace
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.toolboxes import paper_toolboxes, tuned_toolboxes
from deap_vega.evolution.types import Host, PricedFitness
from deap_vega.islands.custom import Custom
from deap_vega.islands.island import Island
from deap_vega.kernels.guide import Guide
from deap_vega.parallel.pool import Shared
from deap_vega.parallel.workers import batched_map
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_up import warm_up


@dataclass(frozen=True)
class Recipe:
    """What stays the same for a whole run. The tuned search is the one that has a guide."""

    problem: Problem
    algorithm: str
    parameters: Parameters
    guide: Guide | None = None
    custom: Custom | None = None  # toolboxes to use in place of the algorithm's


@dataclass(frozen=True)
class Sizes:
    hosts: int
    viruses: int
    breeding_passes: int = 0  # see `Pace` for these three
    infection_passes: int = 0
    cycle_passes: float = 0.0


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
    progress: tuple[float, float]  # the share of the cycle that is done, before and after
    schedules: int | None  # the run's own limits, which end it even within a generation
    seconds: float | None
    target: float | None  # a fitness that is proven to be optimal
    halted: Callable[[], bool] = field(default=bool, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"halted": bool}  # a signal reaches only this process


def get_ready(recipe: Shared[Recipe]) -> None:
    """A task that makes a worker load all that a user's toolboxes need."""
    warm_up(announce=False)
    if custom := recipe.value.custom:
        with custom.seeded("sample"):
            custom.hosts.evaluate(custom.hosts.population(2)[0])


def run_epoch(epoch: Epoch) -> tuple[Island, list[dict[str, Any]]]:
    """The island after the epoch, and the Logbook's rows."""
    if custom := epoch.recipe.value.custom:
        with custom.seeded(epoch.seed):
            hosts = epoch.island.hosts(custom.host_type, custom.fitness_type)
            return _evolved(epoch, hosts, custom.hosts, custom.viruses)
    host_box, virus_box = _toolboxes(epoch)
    return _evolved(
        epoch, epoch.island.hosts(Host, origin_of(host_box).fitness), host_box, virus_box
    )


def _evolved(
    epoch: Epoch, hosts: list[Host], host_box: Any, virus_box: Any
) -> tuple[Island, list[dict[str, Any]]]:
    custom, sizes, breeder = epoch.recipe.value.custom, epoch.sizes, origin_of(host_box).breeder
    budget = Budget(epoch.schedules, epoch.seconds, epoch.halted)
    pace = Pace(sizes.breeding_passes, sizes.infection_passes)
    if breeder:
        breeder.keep_pace(host_box, pace)  # with no niches yet: immigrants compete freely
    batches.evaluate_invalid(host_box, hosts, budget)
    best = custom.best_of(hosts, None) if custom else None  # a user's selection may drop it
    hosts += _founders(host_box, sizes.hosts - len(hosts), budget, custom)
    viruses = epoch.island.viruses()
    if breeder and not custom:  # those of checkpoint format 1 held modes
        viruses = [virus for virus in viruses if breeder.viruses.fits(virus)]
    viruses += virus_box.population(hosts, sizes.viruses - len(viruses))
    if len(hosts) > sizes.hosts:  # immigrants have come
        hosts = host_box.select(batches.evaluate_invalid(host_box, hosts, budget), sizes.hosts)

    def finished(record: Record) -> bool:
        nonlocal best
        best = custom.best_of(hosts, best) if custom else None
        done = epoch.length.share_done(record)
        if breeder:
            share = float(np.interp(done, (0, 1), epoch.progress))
            breeder.keep_pace(host_box, replace(pace, cycle_passes=sizes.cycle_passes, done=share))
        return done >= 1 or (epoch.target is not None and record["hosts"]["best"] <= epoch.target)

    logbook = evolve(hosts, viruses, host_box, virus_box, budget, finished)
    if best is not None and best not in hosts:
        hosts.append(best)
    rows = [
        host_row | (virus_row if viruses else {})
        for host_row, virus_row in zip(
            logbook.chapters["hosts"], logbook.chapters["viruses"], strict=True
        )
    ]
    return epoch.island.after(hosts, viruses, len(logbook) - 1, budget.used), rows


def _founders(toolbox: Any, count: int, budget: Budget, custom: Custom | None) -> list[Host]:
    if count <= 0:
        return []
    breeder = origin_of(toolbox).breeder
    fused = not custom or (custom.evaluation_seconds is None and untouched(toolbox, "population"))
    hosts: list[Host] = (
        breeder.founders(toolbox, count, budget) if breeder and fused else toolbox.population(count)
    )
    return hosts


def _toolboxes(epoch: Epoch) -> tuple[Any, Any]:
    recipe, rng = epoch.recipe.value, Random(epoch.seed)
    if recipe.guide:
        return tuned_toolboxes(recipe.problem, recipe.guide, rng, PricedFitness)
    hosts, viruses = paper_toolboxes(recipe.problem, recipe.algorithm, recipe.parameters, rng)
    hosts.register("evaluate", partial(_evaluate, epoch.recipe))
    hosts.register("map", batched_map)
    return hosts, viruses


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
    if len(entries) and entries.shape == neighbour.entries.shape:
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
