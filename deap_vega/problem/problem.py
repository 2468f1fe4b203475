"""A project with its objective, ready for the kernels and the exact models."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from deap_vega.kernels.arrays import NEVER, Floats, Ints, Longs, Scratch
from deap_vega.model import Objective, Project
from deap_vega.problem.capacities import binding_limits
from deap_vega.problem.network import Network
from deap_vega.problem.packing import build_arrays, new_scratch
from deap_vega.problem.prices import Prices


@dataclass(frozen=True)
class Solution:
    """A schedule as arrays, with its value as `Prices` defines it."""

    modes: Ints
    starts: Ints
    value: int


class Problem(Network):
    """See `Prices` for `soonest`."""

    def __init__(self, project: Project, goal: Objective, *, soonest: bool = False) -> None:
        super().__init__(project)
        self.goal, self.prices = goal, Prices(self, goal, soonest)
        self.renewables, self.budgets = binding_limits(self)
        deadline = NEVER
        if goal.limit is not None:
            deadline = min(self.ticks.of(project.clock.deadline(goal.limit)), NEVER)
        self.arrays = build_arrays(self, self.prices, self.renewables, self.budgets, deadline)
        self.calendar = self.ticks.calendars[self.arrays.project_calendar]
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

    @cached_property
    def peaks(self) -> Longs:
        """The most that there ever is of each renewable."""
        return np.array([limit.peak for limit in self.renewables], np.int64)

    @cached_property
    def usage(self) -> Floats:
        """For each renewable and budget, the ticks of all of it that each mode takes up.

        A budget lasts for the least makespan. Where nothing else is limited, or money counts, time
        is a resource too.
        """
        p, first = self.arrays, self.arrays.first_mode[:-1]
        work = self.work / np.maximum(self.peaks, 1)
        length = max(*self.earliest[1], *np.minimum.reduceat(work, first).sum(axis=0), 1)
        rows = [*work.T, *(p.use / np.maximum(p.budget, 1) * length).T]
        return np.array(rows + [p.duration] * (self.prices.priced or not rows), float)

    @property
    def has_choices(self) -> bool:
        return len(self.arrays.duration) > self.size

    def solution(self, modes: Ints, starts: Ints) -> Solution:
        p, finishes = self.arrays, self.finishes(modes, starts)
        makespan = max(finishes[self.offset : self.size - self.offset])
        value = int(p.cost[p.first_mode[:-1] + modes].sum()) + self.time_value(makespan)
        value += self.late_value(starts.tolist(), finishes)
        return Solution(modes.copy(), starts.copy(), value)

    def time_value(self, makespan: int) -> int:
        return self.prices.tick * self.calendar.worked(makespan)

    def late_value(self, starts: Sequence[int], finishes: Sequence[int]) -> int:
        value, periods = 0, self.calendar.worked
        for j, on_start, limit, weight, price in self.prices.targets:
            if (time := (starts if on_start else finishes)[j]) > limit:
                value += weight * (time - limit) * self.prices.late
                value += price * (periods(time) - periods(limit))
        return value

    def is_feasible(self, fitness: float) -> bool:
        """Whether a fitness from the kernels is a schedule's value, and not a penalty."""
        return fitness <= self.arrays.penalty

    def objective(self, value: int) -> Decimal:
        """A solution's value, or a bound on it, in the user's unit."""
        return self.prices.objective(value)
