"""A project with its objective, ready for the kernels and the exact models."""

import threading
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from deap_vega.kernels.arrays import Ints, Longs, Scratch
from deap_vega.model import Objective, Project
from deap_vega.model.values import from_cents, to_cents
from deap_vega.problem.network import Network
from deap_vega.problem.packing import build_arrays, new_scratch


@dataclass(frozen=True)
class Solution:
    """A schedule as arrays, with its objective in the unit of `Arrays.cost`."""

    modes: Ints
    starts: Ints
    value: int


class Problem(Network):
    """With `soonest`, a cost objective with no period cost breaks its ties by the makespan.

    Each cent then counts `scale` units, more than any makespan. Where that would not stay exact
    in a float, `scale` is 1 and ties are not broken.
    """

    def __init__(self, project: Project, goal: Objective, *, soonest: bool = False) -> None:
        super().__init__(project)
        self.goal = goal
        exact = (to_cents(project.greatest_cost) + 1) * (project.horizon + 1) < 2**50
        self.scale = project.horizon + 1 if soonest and exact else 1
        self.arrays, self.budgets = build_arrays(self, goal, self.scale)
        self._local = threading.local()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_local": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _local=threading.local())

    @property
    def scratch(self) -> Scratch:
        """This thread's working memory."""
        try:
            scratch: Scratch = self._local.scratch
        except AttributeError:
            scratch = self._local.scratch = new_scratch(self.arrays)
        return scratch

    @property
    def work(self) -> Longs:
        """For each mode and renewable, the demand x the duration."""
        return self.arrays.demand.astype(np.int64) * self.arrays.duration[:, None]

    def solution(self, modes: Ints, starts: Ints) -> Solution:
        p, chosen = self.arrays, self.arrays.first_mode[:-1] + modes
        own = slice(self.offset, self.size - self.offset)
        makespan = int((starts + p.duration[chosen])[own].max())
        return Solution(
            modes.copy(), starts.copy(), int(p.cost[chosen].sum()) + p.period_cost * makespan
        )

    def is_feasible(self, fitness: float) -> bool:
        """Whether a fitness from the kernels is an objective, and not a penalty."""
        return fitness <= self.arrays.ceiling / self.arrays.unit

    def objective(self, value: int) -> Decimal:
        """A solution's value, or a bound on it, in the user's unit."""
        return from_cents(value // self.scale) if self.goal.kind == "cost" else Decimal(value)
