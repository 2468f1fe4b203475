"""What a solve returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

from deap_vega.model.objective import Objective
from deap_vega.model.project import Project
from deap_vega.model.risk import Risk
from deap_vega.model.schedule import Schedule
from deap_vega.model.values import Number, number_text, to_decimal

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The best schedule found, or the reason why there is none.

    `history` has a row per recorded generation of each island, in order of time: `island`,
    `generation`, `schedules`, `seconds`, the hosts' `best` and `mean` fitness, and, where there
    are viruses, their `infections`, `improvements`, mean `rate` and mean `length`.

    `progress` has a row for each moment at which the answer improved: `seconds`, `objective`
    (None before the first schedule), `lower_bound` (or None) and `source`.

    A search by a user's own `fitness` has no bound, and its first value in each row of `progress`.
    A search with a confidence is one of these, and its `risk` is measured on fresh samples.

    `warnings` are sentences about what may change the answer, or is left uncured in it. `notes`
    are those that need no action.
    """

    project: Project
    goal: Objective
    status: Status
    schedule: Schedule | None = None
    lower_bound: Decimal | None = None
    fitness: tuple[float, ...] | None = None
    risk: Risk | None = None
    reason: str | None = None
    algorithm: str = "auto"
    seed: int = 0
    schedules: int = 0
    generations: int = 0
    seconds: float = 0.0
    interrupted: bool = False
    parameters: Mapping[str, Any] = field(default_factory=dict)
    history: Sequence[Mapping[str, Any]] = ()
    progress: Sequence[Mapping[str, Any]] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @cached_property
    def cost(self) -> Decimal | None:
        return None if self.schedule is None else self.schedule.cost(self.project)

    @property
    def makespan(self) -> Number | None:
        return None if self.schedule is None else self.schedule.makespan

    @cached_property
    def objective(self) -> Decimal | None:
        if self.schedule is None:
            return None
        return self.goal.value(self.schedule.exact_cost(self.project), self.schedule.makespan)

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better schedule could save, at the very most."""
        if self.objective is None or self.lower_bound is None:
            return None
        return float(1 - self.lower_bound / self.objective) if self.objective else 0.0

    def __repr__(self) -> str:
        if self.schedule is None:
            return f"<Result {self.status}: {self.reason}>"
        makespan = number_text(self.schedule.makespan)
        return f"<Result {self.status}: cost {self.cost}, makespan {makespan}>"


@dataclass(frozen=True)
class Tradeoff:
    """The time-cost curve, by rising makespan and falling cost.

    A point is `optimal` if it is proven that nothing finishing by then costs less, and that
    nothing as cheap finishes sooner. `complete` says that no point is missing either. With no
    points, `reason` says why.
    """

    project: Project
    points: tuple[Result, ...]
    complete: bool = False
    reason: str | None = None
    interrupted: bool = False
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Result]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, index: int) -> Result:
        return self.points[index]

    def cost_per_period_saved(self) -> list[Decimal | None]:
        """For each point, what a period saved costs against the next slower one."""
        pairs = [(p.schedule.makespan, p.schedule.cost(self.project)) for p in self if p.schedule]
        prices: list[Decimal | None] = [
            round((cost - slow_cost) / to_decimal(slow - fast), 2)
            for (fast, cost), (slow, slow_cost) in pairwise(pairs)
        ]
        return [*prices, None] if pairs else []
