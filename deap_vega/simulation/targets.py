"""How late each sample is for due dates and other times that activities should keep."""

from collections.abc import Sequence

import numpy as np

from deap_vega.kernels.arrays import Floats
from deap_vega.kernels.policy import FINISH, START
from deap_vega.model.risk import ROUNDING
from deap_vega.model.timing import Target
from deap_vega.problem.network import Network


class Targets:
    def __init__(self, network: Network, targets: Sequence[Target]) -> None:
        self._activities = np.array([network.index[target.id] for target in targets], np.int64)
        self._ends = np.array([START if t.on_start else FINISH for t in targets], np.int64)
        self._limits = np.array([t.time * network.ticks.per_period for t in targets], float)

    def lateness(self, times: Floats) -> Floats:
        """In ticks, for each sample and target."""
        excess = times[:, self._activities, self._ends] - self._limits
        return np.where(excess > ROUNDING * np.abs(self._limits), excess, 0.0)
