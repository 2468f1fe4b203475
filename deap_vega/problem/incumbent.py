"""The best schedule and the best bound so far: what the two sides of the solver exchange."""

import threading
import time
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from deap_vega.kernels.arrays import Longs
from deap_vega.problem.problem import Problem, Solution


class Incumbent:
    def __init__(
        self, problem: Problem, time_limit: float | None, stop: Callable[[], bool]
    ) -> None:
        self.problem = problem
        self.best: Solution | None = None
        self.bound = 0
        self._objective_bound = 0  # holds however late a schedule is
        self.floors: Longs | None = None  # see `Relaxation.floors`
        self.obstacles: list[str] | None = None  # a list, even an empty one: proven infeasible
        self.progress: list[dict[str, Any]] = []
        self.interrupted = False
        self._time_limit, self._stop = time_limit, stop
        self._began = time.perf_counter()
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @seconds.setter
    def seconds(self, spent: float) -> None:
        self._began = time.perf_counter() - spent

    @property
    def seconds_left(self) -> float:
        return (self._time_limit or float("inf")) - self.seconds

    @property
    def proven(self) -> bool:
        return self.obstacles is not None or (
            self.best is not None and self.best.value <= self.bound
        )

    @property
    def lower_bound(self) -> Decimal | None:
        """On the objective of any schedule that is no later on its due dates than the best."""
        late = self.problem.prices.late
        lateness = (self.best.value if self.best else self.problem.prices.worst) // late * late
        return self.problem.objective(
            min(max(self.bound - lateness, self._objective_bound), late - 1)
        )

    def stopped(self) -> bool:
        self.interrupted = self.interrupted or self._stop()
        return self.interrupted

    def halted(self) -> bool:
        return self.stopped() or self.seconds_left <= 0

    def offer(self, solution: Solution, source: str) -> bool:
        """Keep a schedule if it is the best so far."""
        with self._lock:
            better = self.best is None or solution.value < self.best.value
            if better:
                self.best = solution
                self._note(source)
            return better

    def raise_bound(self, bound: int, source: str) -> bool:
        with self._lock:
            better = bound > self.bound
            if better:
                self.bound = bound
                self._note(source)
            return better

    def raise_objective_bound(self, bound: int) -> None:
        """With a bound that leaves lateness out: what the links alone make late is added here."""
        total = bound + self.problem.late_value(*self.problem.earliest)
        self._objective_bound = max(self._objective_bound, total % self.problem.prices.late)
        self.raise_bound(total, "bound")

    def close(self, source: str) -> None:
        """It is proven that no better schedule exists, or none at all if none is known."""
        if self.best is None:
            self.obstacles = []
        else:
            self.raise_bound(self.best.value, source)

    def _note(self, source: str) -> None:
        objective, bound = self.problem.objective, self.lower_bound
        self.progress.append(
            {
                "seconds": self.seconds,
                "objective": None if self.best is None else float(objective(self.best.value)),
                "lower_bound": None if bound is None else float(bound),
                "source": source,
            }
        )
