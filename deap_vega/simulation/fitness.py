"""A host's fitness as a percentile of its simulated objective."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.types import Host
from deap_vega.kernels.arrays import MODES, STARTS, Floats, Ints
from deap_vega.kernels.policy import FINISH
from deap_vega.simulation.costs import Costs
from deap_vega.simulation.measure import objectives
from deap_vega.simulation.sampling import SEARCH, stream
from deap_vega.simulation.simulator import Simulator, warm_up_simulation
from deap_vega.simulation.targets import Targets

_FEWEST_SAMPLES, _MOST_SAMPLES = 500, 5_000
_TAIL_SAMPLES = 50  # beyond the percentile
_MOST_DURATIONS = 20_000_000  # that a worker keeps
_CALENDAR_STRETCH = 100  # times as long as its work that pauses could make a plan


class SimulatedFitness:
    """Every host meets the same samples, so that two differ by their merits and not by luck.

    As in any search, hard limits come first, and these go by the planned durations. Next comes the
    same percentile of the lateness that has no price, and then that of the objective.
    """

    def __init__(self, simulator: Simulator, percent: float, seed: int) -> None:
        self._simulator, self._costs, self._seed = simulator, Costs(simulator), seed
        problem, ranges = simulator.problem, simulator.durations
        wanted = max(round(100 * _TAIL_SAMPLES / min(percent, 100 - percent)), _FEWEST_SAMPLES)
        self.samples = min(wanted, _MOST_SAMPLES, max(_MOST_DURATIONS // len(ranges.high), 50))
        self._rank = math.ceil(percent * self.samples / 100) - 1
        targets = [target for target in problem.project.targets if target.weight]
        self._targets = Targets(problem, targets)
        self._weights = np.array([target.weight for target in targets], float)
        prices = problem.prices
        longest = _CALENDAR_STRETCH * (1 + prices.horizon + ranges.high.sum())
        dearest = prices.late / prices.unit + (ranges.high * ranges.rate).sum()
        self._late_cost = float(dearest * longest / (1 + prices.horizon))  # above any objective
        self._penalty = float(self._late_cost * (1 + longest * self._weights.sum()))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_durations"}

    def __call__(self, host: Host) -> tuple[float]:
        return (self.of(host.genes),)

    def of(self, genes: Ints) -> float:
        simulator, problem = self._simulator, self._simulator.problem
        genes = np.array(genes, np.int32, order="C", ndmin=3)
        value = decode_all(problem, genes).item()
        if not problem.is_feasible(value):
            return self._penalty * (1 + value - problem.arrays.penalty)
        own, starts = genes[0, MODES], genes[0, STARTS]
        modes, durations = problem.arrays.first_mode[:-1] + own.astype(np.int64), self._durations
        times = simulator.run(simulator.policy(modes, starts.astype(float), modes), durations)
        values = simulator.periods(times[:, :, FINISH].max(axis=1))
        if problem.goal.kind == "cost":
            costs = self._costs.of(modes, durations[:, modes], times)
            values = objectives(problem.goal, costs, values)
        lateness = (self._targets.lateness(times) * self._weights).sum(axis=1)
        return self._percentile(values) + self._percentile(lateness) * self._late_cost

    def _percentile(self, values: Floats) -> float:
        return float(np.partition(values, self._rank)[self._rank])

    @cached_property
    def _durations(self) -> Floats:
        """Of every mode. As a Latin hypercube, each activity's draws cover its range evenly."""
        warm_up_simulation(announce=False)
        ranges = self._simulator.durations
        shares = ranges.shares(stream(self._seed, SEARCH), self.samples)
        even = (shares.argsort(axis=0).argsort(axis=0) + 0.5) / self.samples
        return ranges.at(even, np.arange(len(ranges.high)))
