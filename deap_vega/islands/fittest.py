"""The best so far of a search by a user's own fitness, about which nothing can be proven."""

from collections.abc import Callable

import numpy as np

from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.types import Host
from deap_vega.islands.custom import Custom
from deap_vega.islands.island import Island
from deap_vega.kernels.arrays import MODES, STARTS
from deap_vega.model import Schedule, check
from deap_vega.problem.incumbent import Incumbent
from deap_vega.problem.problem import Solution


class Fittest(Incumbent):
    """It takes no bound, and no schedule on the strength of its objective.

    That the project has no schedule at all stays true whatever the fitness.
    """

    def __init__(self, custom: Custom, time_limit: float | None, stop: Callable[[], bool]) -> None:
        super().__init__(custom.problem, time_limit, stop)
        self._custom = custom
        self.host: Host | None = None

    @property
    def proven(self) -> bool:
        return self.obstacles is not None

    @property
    def lower_bound(self) -> None:
        return None

    def raise_bound(self, bound: int, source: str) -> bool:
        return False

    def offer(self, solution: Solution, source: str) -> bool:
        return False

    def take_from(self, islands: list[Island], source: str | None) -> None:
        """Each island keeps its best. So a resumed run, which has no `source`, finds it there."""
        custom, before = self._custom, self.host
        hosts = [h for own in islands for h in own.hosts(custom.host_type, custom.fitness_type)]
        if (host := custom.best_of(hosts, None)) is None:
            return
        genes = np.array(host.genes, ndmin=3)
        decode_all(self.problem, genes)
        self.host, self.best = host, self.problem.solution(genes[0, MODES], genes[0, STARTS])
        if source and (before is None or host.fitness > before.fitness):
            self._note(source)
            self.progress[-1]["fitness"] = float(host.fitness.values[0])

    def answer(self) -> tuple[Schedule, tuple[float, ...]]:
        """The schedule just as the fitness saw it, with no tidying."""
        assert self.host is not None
        schedule = self._custom.hosts.decode(self.host)
        if faults := check(self.problem.project, schedule, self.problem.goal.limit):
            raise RuntimeError(f"the best host's schedule does not hold: {faults[0]}")
        return schedule, tuple(map(float, self.host.fitness.values))
