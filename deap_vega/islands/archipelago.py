"""A run's islands: sends them out for each epoch, and collects what they found."""

import math
from typing import Any

import numpy as np

from deap_vega.evolution.evaluation import decode_all
from deap_vega.islands.custom import Custom
from deap_vega.islands.epochs import Epoch, Recipe, get_ready, migrate, run_epoch
from deap_vega.islands.fittest import Fittest
from deap_vega.islands.island import Island
from deap_vega.islands.pacing import Pacing
from deap_vega.islands.settings import PAPER, Settings
from deap_vega.kernels.arrays import MODES, STARTS, Ints
from deap_vega.parallel.pool import Pool, Shared
from deap_vega.problem.incumbent import Incumbent

SOURCE = "evolution"
_MOST_ROWS = 20_000  # of history; beyond this it is thinned


def fitness_values(settings: Settings, custom: Custom | None) -> int:
    """How many values a host's fitness has."""
    if custom:
        return len(custom.fitness_type.weights)
    return 1 if settings.algorithm in PAPER or settings.confidence else 2


class Archipelago:
    def __init__(
        self,
        incumbent: Incumbent,
        settings: Settings,
        pacing: Pacing,
        pool: Pool,
        custom: Custom | None = None,
    ) -> None:
        self._incumbent, self._settings = incumbent, settings
        self._pacing, self._pool = pacing, pool
        empty = Island.empty(incumbent.problem.size, fitness_values(settings, custom))
        self.islands = [empty] * (settings.islands or 1)
        self.cycle = 0
        self.history: list[dict[str, Any]] = []
        self._stuck = False

    @property
    def done(self) -> bool:
        return self._stuck or not self._unfinished()

    def prepare(self, recipe: Recipe) -> None:
        stays = recipe.custom and len(self.islands) == 1  # and then it need not even pickle
        self._recipe = Shared(recipe) if stays else self._pool.share(recipe)
        if recipe.custom and not stays and self._pool.size > 1:
            spent = self._incumbent.seconds
            self._pool.map(get_ready, [self._recipe] * min(self._pool.size, len(self.islands)))
            self._incumbent.seconds = spent  # starting processes is not searching

    def restore(self, islands: list[Island], cycle: int) -> None:
        self.islands, self.cycle = list(islands), cycle
        if isinstance(self._incumbent, Fittest):
            self._incumbent.take_from(islands, None)

    def welcome(self, genes: Ints) -> None:
        self.islands = [island.with_host(genes) for island in self.islands]

    def explore(self) -> dict[int, tuple[Island, list[dict[str, Any]]]]:
        """Run an epoch on each unfinished island. Nothing changes until `adopt`."""
        self._began = self._incumbent.seconds
        if (cycle := self._pacing.cycle(self._began)) > self.cycle:
            self.cycle, self.islands = cycle, [island.emptied() for island in self.islands]
        indices = self._unfinished()
        epochs = [self._epoch(index) for index in indices]
        # A lone island stays here, and maps its evaluations over the workers instead.
        outcomes = [run_epoch(epochs[0])] if len(epochs) == 1 else self._pool.map(run_epoch, epochs)
        return dict(zip(indices, outcomes, strict=True))

    def adopt(self, outcomes: dict[int, tuple[Island, list[dict[str, Any]]]]) -> None:
        before, rows = self.islands.copy(), []
        for index, (island, log) in outcomes.items():
            self.islands[index] = island
            old = before[index]
            founded = not (len(old.genes) and old.schedules)  # else row 0 repeats the last one
            rows += [self._row(index, old, row) for row in log if row["gen"] or founded]
        self.history += sorted(rows, key=lambda row: row["seconds"])
        if len(self.history) > _MOST_ROWS:
            self.history = self.history[::2]
        # VE's viruses can all lose their infectiousness, and then no limit on schedules is reached.
        idle = all(
            new.schedules == old.schedules for new, old in zip(self.islands, before, strict=True)
        )
        self._stuck = idle and self._settings.generations is None and self._settings.counted
        if isinstance(self._incumbent, Fittest):
            self._incumbent.take_from(self.islands, SOURCE)
        else:
            for island, _ in outcomes.values():
                self._offer_best(island)
        self.islands = migrate(self.islands)

    def _unfinished(self) -> list[int]:
        return [i for i, island in enumerate(self.islands) if not self._pacing.is_done(i, island)]

    def _epoch(self, index: int) -> Epoch:
        incumbent, island = self._incumbent, self.islands[index]
        step = self._pacing.step(index, island, self._began)
        allowance, left = self._pacing.allowance(index), incumbent.seconds_left
        bound = incumbent.bound / incumbent.problem.arrays.unit
        return Epoch(
            self._recipe,
            island,
            seed=f"{self._settings.seed}/{index}/{island.generations}/{island.schedules}",
            sizes=step.sizes,
            length=step.length,
            progress=step.progress,
            schedules=None if allowance is None else allowance - island.schedules,
            seconds=None if left == math.inf else left / self._pacing.rounds,
            target=None if isinstance(incumbent, Fittest) else bound,
            halted=incumbent.stopped,
        )

    def _offer_best(self, island: Island) -> None:
        problem, place = self._incumbent.problem, island.ranking()[0]
        if problem.is_feasible(island.fitness[place, 0]):
            genes = np.array(island.genes[place], ndmin=3)
            # Only the solver's tuned hosts, which have two values, are sure of their starts.
            if island.fitness.shape[1] == 1:
                decode_all(problem, genes)
            self._incumbent.offer(problem.solution(genes[0, MODES], genes[0, STARTS]), SOURCE)

    def _row(self, index: int, old: Island, row: dict[str, Any]) -> dict[str, Any]:
        totals = {
            "island": index,
            "generation": old.generations + row["gen"],
            "schedules": old.schedules + row["schedules"],
            "seconds": round(self._began + row["seconds"], 4),
        }
        return totals | {k: v for k, v in row.items() if k != "gen" and k not in totals}
