"""Many samples of one schedule, in blocks that each have a random stream of their own.

The blocks depend on the project alone, and are added up in order, so workers change no figure.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from deap_vega.kernels.arrays import Floats, Longs
from deap_vega.kernels.policy import DONE, FINISH, START
from deap_vega.model import Schedule
from deap_vega.model.timing import Target
from deap_vega.parallel.pool import Pool, Shared
from deap_vega.simulation.costs import Costs
from deap_vega.simulation.simulator import Simulator, warm_up_simulation
from deap_vega.simulation.targets import Targets

SEARCH, MEASURE = range(2)  # streams, so that a search never sees the samples that judge it
_BLOCK_DURATIONS = 100_000
_BLOCKS_AT_ONCE = 16  # for each worker, between two looks at `stop`


class Block(NamedTuple):
    finishes: Floats  # [samples], in ticks
    costs: Floats  # [samples]
    drivers: Longs  # [activities, (DRIVES, WORK_DRIVES)]
    met: Longs  # [targets]
    overstays: Longs  # [limits]: samples with stranded work after the resource's last change

    def joined(self, others: "list[Block]") -> "Block":
        finishes, costs, *counts = zip(self, *others, strict=True)
        totals = (np.sum(own, axis=0) for own in counts)
        return Block(np.concatenate(finishes), np.concatenate(costs), *totals)


class Sampler:
    def __init__(
        self, simulator: Simulator, schedule: Schedule, targets: list[Target], seed: int
    ) -> None:
        problem = simulator.problem
        self._simulator, self._costs, self._seed = simulator, Costs(simulator), seed
        self.modes, starts = simulator.read(schedule)
        self.policy = simulator.policy(self.modes, starts)
        self._targets = Targets(problem, targets)
        self._size = max(_BLOCK_DURATIONS // problem.size, 10)

    def run(self, pool: Pool, stop: Callable[[], bool]) -> Block:
        """All the samples, or those that are done once `stop()` is true."""
        count = -(-self._simulator.uncertainty.samples // self._size)
        total, step = self.block(0), _BLOCKS_AT_ONCE * pool.size
        shared = pool.share(self) if count > 1 else Shared(self)
        for first in range(1, count, step):
            if stop():
                break
            tasks = [(shared, number) for number in range(first, min(first + step, count))]
            total = total.joined(pool.map(_block, tasks))
        return total

    def block(self, number: int) -> Block:
        simulator = self._simulator
        samples = min(self._size, simulator.uncertainty.samples - number * self._size)
        shares = simulator.durations.shares(stream(self._seed, MEASURE, number), samples)
        durations = simulator.durations.at(shares, self.modes)
        drivers = np.zeros((simulator.problem.size, 2), np.int64)
        times = simulator.run(self.policy, durations, drivers)
        met = self._targets.lateness(times) == 0
        costs = self._costs.of(self.modes, durations, times)
        finishes = times[:, :, FINISH].max(axis=1)
        return Block(finishes, costs, drivers, met.sum(axis=0), self._overstays(times))

    def _overstays(self, times: Floats) -> Longs:
        simulator = self._simulator
        counts = np.zeros(len(simulator.limits), np.int64)
        for resource, limit in enumerate(simulator.limits):
            if limit.stranded:
                own = times[:, np.isin(self.modes, limit.stranded)]
                late = own[:, :, DONE] > np.maximum(own[:, :, START], limit.last_change)
                counts[resource] = late.any(axis=1).sum()
        return counts


def stream(seed: int, purpose: int, block: int = 0) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(purpose, block)))


def _block(task: tuple[Shared[Sampler], int]) -> Block:
    warm_up_simulation(announce=False)
    return task[0].value.block(task[1])
