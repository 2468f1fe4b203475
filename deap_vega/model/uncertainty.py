"""How uncertain the durations are taken to be, and how often to draw them."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real

from deap_vega.model.errors import InputError
from deap_vega.model.modes import DISTRIBUTIONS, Mode
from deap_vega.model.values import freeze, whole

DEFAULT_SAMPLES = 10_000
_FEWEST_SAMPLES, _MOST_SAMPLES = 10, 10_000_000
_MOST_SPREAD = 100  # times the duration
_PERCENT = r"\s*([-+]?\d{1,9}(?:\.\d{1,6})?)\s*%\s*"

Spread = str | tuple[float, float] | list[float]


@dataclass(frozen=True, init=False)
class Uncertainty:
    """`spread` gives a range to each mode without an estimate: "-10%,+30%" or (-0.1, 0.3).

    A `distribution` replaces the estimates' own. `correlation` is that of any two durations'
    normal scores, through one factor that all of them share.
    """

    spread: tuple[float, float] | None
    distribution: str | None
    correlation: float
    samples: int

    def __init__(
        self,
        spread: Spread | None = None,
        distribution: str | None = None,
        correlation: float = 0.0,
        samples: int = DEFAULT_SAMPLES,
    ) -> None:
        if distribution is not None and distribution not in DISTRIBUTIONS:
            raise InputError(f"the distribution is triangular or pert, not {distribution!r}")
        if not (_is_number(correlation) and 0 <= correlation <= 1):
            raise InputError(f"the correlation is a number from 0 to 1, not {correlation!r}")
        freeze(
            self,
            spread=None if spread is None else _spread(spread),
            distribution=distribution,
            correlation=float(correlation),
            samples=whole(samples, "the number of samples", _MOST_SAMPLES, _FEWEST_SAMPLES),
        )

    def points(self, mode: Mode) -> tuple[Fraction, Fraction, Fraction]:
        """A mode's optimistic, most likely and pessimistic duration."""
        if own := mode.estimate:
            return Fraction(own.optimistic), Fraction(own.most_likely), Fraction(own.pessimistic)
        low, high = (1 + Fraction(str(share)) for share in self.spread or (0, 0))
        return low * mode.duration, Fraction(mode.duration), high * mode.duration

    def is_pert(self, mode: Mode) -> bool:
        return (self.distribution or (mode.estimate and mode.estimate.distribution)) == "pert"

    def moments(self, mode: Mode) -> tuple[float, float]:
        """The mean and the standard deviation of a mode's duration."""
        low, likely, high = self.points(mode)
        if self.is_pert(mode):
            mean = (low + 4 * likely + high) / 6
            return float(mean), math.sqrt((mean - low) * (high - mean) / 7)
        variance = ((high - low) ** 2 - (likely - low) * (high - likely)) / 18
        return float((low + likely + high) / 3), math.sqrt(variance)


@dataclass(frozen=True)
class Confidence:
    """A search for the least of this percentile of the objective."""

    percent: float
    uncertainty: Uncertainty

    def __post_init__(self) -> None:
        freeze(self, percent=level(self.percent, "the confidence"))


def level(value: float, what: str) -> float:
    """A percentile. One below 1 is nearly always a share that was meant as a percentage."""
    if not (_is_number(value) and 1 <= value < 100):
        raise InputError(f"{what} is a percentage from 1 to below 100, such as 80, not {value!r}")
    return float(value)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _spread(given: Spread) -> tuple[float, float]:
    if isinstance(given, str):
        found = re.fullmatch(f"{_PERCENT},{_PERCENT}", given.replace("\N{MINUS SIGN}", "-"))
        shares = [float(Fraction(part) / 100) for part in found.groups()] if found else []
    else:
        shares = list(given) if isinstance(given, tuple | list) else []
    if len(shares) != 2 or not all(map(_is_number, shares)):
        raise InputError(f"the spread is two percentages, such as -10%,+30%, not {given!r}")
    low, high = map(float, shares)
    if not -1 <= low <= 0 <= high <= _MOST_SPREAD:
        raise InputError(
            f"the spread is a fall of 0% to -100% and then a rise of 0% to +{_MOST_SPREAD:,.0%}, "
            f"such as -10%,+30%, but is {100 * low:+g}%,{100 * high:+g}%"
        )
    return low, high
