"""What a simulation of a schedule returns."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from deap_vega.model.errors import InputError
from deap_vega.model.objective import Objective
from deap_vega.model.project import Project
from deap_vega.model.schedule import Schedule
from deap_vega.model.uncertainty import Uncertainty, level
from deap_vega.model.values import AnyMoment, Moment, moment

LEVELS = (50, 80, 95)
ROUNDING = 1e-9  # a time that passes a limit by this share of it has not passed it
_Z = 1.96  # every error is the half-width of a 95% confidence interval


class Bin(NamedTuple):
    """The `share` of the samples above `low` and up to `high`, and of all up to there."""

    low: float
    high: float
    share: float
    cumulative: float


class Distribution:
    """The samples of one figure, as rising `values`."""

    def __init__(self, values: Sequence[float]) -> None:
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distribution) and self.values == other.values

    def __repr__(self) -> str:
        figures = (f"P{own} {self.percentile(own):,.2f}" for own in LEVELS)
        return f"<Distribution: mean {self.mean:,.2f}, {', '.join(figures)}>"

    @cached_property
    def mean(self) -> float:
        least = self.values[0]  # so that samples which are all alike have exactly that mean
        return least + math.fsum(value - least for value in self.values) / len(self.values)

    def percentile(self, percent: float) -> float:
        """The least sample that this share of all do not exceed."""
        return self._at(level(percent, "a percentile") * len(self.values) / 100)

    def error(self, percent: float | None = None) -> float:
        """The sampling error of a percentile, or of the mean, at 95% confidence."""
        count, mean = len(self.values), self.mean
        if percent is None:
            squares = math.fsum((value - mean) ** 2 for value in self.values)
            return _Z * math.sqrt(squares / (count - 1) / count)
        share = level(percent, "a percentile") / 100
        rank, ranks = share * count, _Z * math.sqrt(count * share * (1 - share))
        return (self._at(rank + ranks) - self._at(rank - ranks)) / 2

    def chance(self, limit: float) -> float:
        """The share of the samples that do not exceed a limit."""
        return bisect_right(self.values, float(limit) * (1 + ROUNDING)) / len(self.values)

    def histogram(self) -> list[Bin]:
        """At most about 40 bins, of a round width."""
        least, most = self.values[0], self.values[-1]
        rough = (most - least if most > least * (1 + ROUNDING) else max(most, 40)) / 40
        power = 10.0 ** math.floor(math.log10(rough))
        width = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= rough)
        first, last = (math.ceil(value / (1 + ROUNDING / 2) / width) for value in (least, most))
        edges = [round(step * width, 12) for step in range(first - 1, last + 1)]
        return [
            Bin(low, high, self.chance(high) - self.chance(low), self.chance(high))
            for low, high in pairwise(edges)
        ]

    def _at(self, rank: float) -> float:
        return self.values[min(max(math.ceil(rank), 1), len(self.values)) - 1]


class Chance(NamedTuple):
    """How often a date is met. For "pinned", that is the link from `id` into a fixed activity."""

    kind: Literal["planned", "file", "deadline", "due", "latest finish", "pinned"]
    moment: Moment
    chance: float
    id: str | None = None
    successor: str | None = None


class Driver(NamedTuple):
    """`criticality` is the share of the samples in which an activity drives the finish.

    `sensitivity` is its duration's standard deviation x the share in which that duration does.
    """

    criticality: float
    sensitivity: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Risk:
    """How a schedule turns out when its durations vary.

    `cost` includes priced lateness, and `objective` the period cost too. `finish_times` are on the
    project's clock. `chances` begins with the schedule's own finish. `confidence` is the
    percentile that the schedule was chosen for, if any.
    """

    project: Project
    schedule: Schedule
    goal: Objective
    uncertainty: Uncertainty
    seed: int
    makespan: Distribution
    finish_times: Distribution
    cost: Distribution
    objective: Distribution
    chances: tuple[Chance, ...]
    drivers: Mapping[str, Driver]
    confidence: float | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def mean(self) -> float:
        return self.makespan.mean

    @property
    def p50(self) -> float:
        return self.makespan.percentile(50)

    @property
    def p80(self) -> float:
        return self.makespan.percentile(80)

    @property
    def p95(self) -> float:
        return self.makespan.percentile(95)

    @property
    def levels(self) -> list[float]:
        """The percentiles that are reported."""
        return sorted({*LEVELS, self.confidence or LEVELS[0]})

    def finish_date(self, percent: float) -> date | None:
        """The day by which this share of the samples is finished, if there is a calendar."""
        if self.project.calendar is None:
            return None
        clock = self.project.clock
        seconds = math.ceil(self.finish_times.percentile(percent) * clock.seconds * (1 - ROUNDING))
        finish = clock.finish_time(Fraction(seconds, clock.seconds))
        return (finish - timedelta(seconds=seconds > 0)).date()

    def chance(self, by: AnyMoment) -> float:
        """The share of the samples that are finished by a period, the end of a day, or a time."""
        if isinstance(by, date) and self.project.calendar is None:
            raise InputError("a finish can be a date only if the project has a start date")
        return self.finish_times.chance(float(self.project.clock.deadline(moment(by, "finish"))))

    def chance_error(self, chance: float) -> float:
        """The further end of Wilson's interval, which is not empty even at 0% and 100%."""
        prior = _Z**2 / self.uncertainty.samples
        width = math.sqrt(prior * (chance * (1 - chance) + prior / 4))
        return (width + prior * abs(chance - 0.5)) / (1 + prior)

    def __repr__(self) -> str:
        figures = (f"P{own:g} {self.makespan.percentile(own):,.2f}" for own in self.levels)
        return f"<Risk: makespan {', '.join(figures)}>"
