"""The objective in whole numbers."""

from decimal import Decimal
from typing import NamedTuple

from deap_vega.model import InputError, Objective
from deap_vega.model.values import ratio, round_money, to_cents, to_decimal
from deap_vega.problem.network import Network

_EXACT_IN_A_FLOAT = 2**50
_SAFE_IN_64_BITS = 2**61


class Target(NamedTuple):
    """A `model.timing.Target` in ticks, with the columns of `Arrays.targets`."""

    activity: int
    on_start: bool
    limit: int
    weight: int
    price: int


class Prices:
    """A schedule's value is its objective x `unit`, plus `late` x its lateness that has no price.

    With `soonest`, a cost objective with no period cost breaks its ties by the makespan. Each cent
    then counts `scale` times, more than any makespan. Where that would not stay exact in a float,
    `scale` is 1 and ties are not broken.
    """

    def __init__(self, network: Network, goal: Objective, soonest: bool) -> None:
        project, ticks = network.project, network.ticks
        self.priced = goal.kind == "cost"
        self.horizon = ticks.of(project.horizon)
        by_time = goal.period_cost or any(target.late_cost for target in project.targets)
        parts = ticks.per_period if by_time or not self.priced else 1
        dearest = to_cents(project.greatest_cost) * parts if self.priced else 0
        exact = (dearest + 1) * (self.horizon + 1) < _EXACT_IN_A_FLOAT
        self.scale = self.horizon + 1 if soonest and exact else 1
        self.unit = parts * (100 * self.scale if self.priced else 1)
        self.tick = to_cents(goal.period_cost) if self.priced and self.scale == 1 else 1
        self.ceiling = dearest * self.scale + self.tick * self.horizon
        if self.ceiling > _SAFE_IN_64_BITS:
            raise InputError(
                f"the costs are too large for times in steps of 1/{ticks.per_period:,} of a "
                "period; round the durations, or state the prices in thousands"
            )
        self.late = self.ceiling + 1
        self.modes = [
            self._cents(project.mode_cost(m)) * parts if self.priced else 0
            for own in network.modes
            for m in own
        ]
        self.targets = [
            Target(
                network.index[t.id],
                t.on_start,
                ticks.of(t.time),
                t.weight,
                self._cents(t.late_cost),
            )
            for t in project.targets
            if t.time < project.horizon and (t.weight or (self.priced and t.late_cost))
        ]

    @property
    def worst(self) -> int:
        """No schedule that keeps the hard limits has a greater value."""
        lateness = sum(target.weight * (self.horizon - target.limit) for target in self.targets)
        return self.ceiling + lateness * self.late

    @property
    def penalty(self) -> float:
        """`worst` as a fitness, with room for the rounding of a long sum."""
        rounding = 1 + 2.0**-40 * (self.worst > self.ceiling)
        return self.worst / self.unit * rounding

    def objective(self, value: int) -> Decimal:
        """A value without its lateness, in the user's unit."""
        value %= self.late
        if not self.priced:
            return to_decimal(ratio(value, self.unit))
        return round_money(ratio(value // self.scale, self.unit // self.scale))

    def _cents(self, amount: Decimal | None) -> int:
        return to_cents(amount or 0) * self.scale if self.priced else 0
