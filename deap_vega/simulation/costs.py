"""What each sample costs."""

import numpy as np

from deap_vega.kernels.arrays import Floats, Longs
from deap_vega.kernels.policy import FINISH
from deap_vega.simulation.simulator import Simulator


class Costs:
    """Renewable resources are paid for the work as it turns out. Waiting is not paid for."""

    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator
        problem, project = simulator.problem, simulator.problem.project
        self.planned = np.array([project.mode_cost(m) for own in problem.modes for m in own], float)
        priced = [target for target in project.targets if target.late_cost]
        self._late = np.array([problem.index[target.id] for target in priced], np.int64)
        self._due = np.array([project.clock.period(target.time) for target in priced], float)
        self._prices = np.array([target.late_cost for target in priced], float)

    def of(self, modes: Longs, durations: Floats, times: Floats) -> Floats:
        """`durations` are those of these modes. Sums avoid BLAS, whose rounding varies."""
        ranges = self._simulator.durations
        extra = ((durations - ranges.planned[modes]) * ranges.rate[modes]).sum(axis=1)
        late = np.maximum(self._simulator.periods(times[:, self._late, FINISH]) - self._due, 0)
        costs: Floats = self.planned[modes].sum() + extra + (late * self._prices).sum(axis=1)
        return costs
