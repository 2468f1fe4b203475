"""The ways in which an activity can be done."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_AMOUNT, MAX_PERIOD
from deap_vega.model.values import (
    AnyNumber,
    Money,
    Number,
    exact,
    flag,
    freeze,
    number_text,
    price,
    text,
)

DISTRIBUTIONS = ("triangular", "pert")


class Amounts(Mapping[str, Number]):
    """A read-only, hashable mapping from resource name to amount."""

    def __init__(self, amounts: Mapping[str, AnyNumber], what: str, zeros: bool = False) -> None:
        checked = ((name, exact(n, f"{what} {name}", MAX_AMOUNT)) for name, n in amounts.items())
        self._amounts = {name: amount for name, amount in checked if amount or zeros}

    def __getitem__(self, name: str) -> Number:
        return self._amounts[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._amounts)

    def __len__(self) -> int:
        return len(self._amounts)

    def __hash__(self) -> int:
        return hash(frozenset(self._amounts.items()))

    def __repr__(self) -> str:
        return repr(self._amounts)


_NOTHING = Amounts({}, "")


@dataclass(frozen=True, init=False)
class Estimate:
    """The range of a duration, which `risk` draws from."""

    optimistic: Number
    most_likely: Number
    pessimistic: Number
    distribution: str

    def __init__(
        self,
        optimistic: AnyNumber,
        most_likely: AnyNumber,
        pessimistic: AnyNumber,
        distribution: str = "triangular",
    ) -> None:
        low = exact(optimistic, "the optimistic duration", MAX_PERIOD)
        likely = exact(most_likely, "the most likely duration", MAX_PERIOD)
        high = exact(pessimistic, "the pessimistic duration", MAX_PERIOD)
        if not low <= likely <= high:
            raise InputError(
                "the estimates must rise from optimistic to most likely to pessimistic, but are "
                + ", ".join(map(number_text, (low, likely, high)))
            )
        if distribution not in DISTRIBUTIONS:
            raise InputError(f"the distribution is triangular or pert, not {distribution!r}")
        freeze(self, optimistic=low, most_likely=likely, pessimistic=high)
        freeze(self, distribution=distribution)


@dataclass(frozen=True, init=False)
class Mode:
    """One way to do an activity. A demand is per period if renewable, and otherwise in total.

    An `elapsed` duration counts days of 24 hours, and never pauses. `work` is the unit-periods
    that are paid for, where that is not demand x duration, as for a part-way assignment.
    """

    duration: Number
    demands: Mapping[str, Number]
    fixed_cost: Decimal
    name: str
    elapsed: bool
    work: Mapping[str, Number]
    estimate: Estimate | None

    def __init__(
        self,
        duration: AnyNumber,
        demands: Mapping[str, AnyNumber] | None = None,
        *,
        fixed_cost: Money | Fraction = 0,
        name: str = "",
        elapsed: bool = False,
        work: Mapping[str, AnyNumber] | None = None,
        estimate: Estimate | None = None,
    ) -> None:
        if estimate is not None and not isinstance(estimate, Estimate):
            raise InputError(f"the estimate must be like Estimate(2, 3, 7), not {estimate!r}")
        freeze(
            self,
            duration=exact(duration, "duration", MAX_PERIOD),
            demands=Amounts(demands or {}, "demand for"),
            fixed_cost=price(fixed_cost, "fixed cost"),
            name=text(name, "a mode name"),
            elapsed=flag(elapsed, "elapsed"),
            work=Amounts(work, "work of", zeros=True) if work else _NOTHING,
            estimate=estimate,
        )
