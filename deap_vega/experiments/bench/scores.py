"""Holding runs against the best known values, and summing them up."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TypeVar

from deap_vega.experiments.bench.runs import Run
from deap_vega.experiments.estimates import Estimate, estimate, mean_of_fixed, t_test

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Score:
    """`found` is the best valid objective of any run on the same file."""

    run: Run
    found: float | None

    @property
    def best(self) -> float | None:
        listed = self.run.case.known.value
        return self.found if listed is None else listed

    @property
    def solvable(self) -> bool:
        return self.found is not None or bool(self.run.case.known.feasible)

    @property
    def gap(self) -> float | None:
        """In percent. None without a valid schedule."""
        value = _valid_objective(self.run)
        return None if value is None else self.gap_of(value)

    def gap_of(self, value: float) -> float:
        return 100 * (value - self.best) / self.best if self.best else 100.0 * (value > 0)

    @property
    def fault(self) -> str | None:
        run, known = self.run, self.run.case.known
        least = min((v for v in (self.found, known.value) if v is not None), default=math.inf)
        if run.violation:
            return f"the schedule does not hold: {run.violation}"
        if run.status == "infeasible" and self.solvable:
            return "it says infeasible, but a schedule exists"
        if run.objective is not None and known.feasible is False:
            return "it has a valid schedule, but the file is listed as infeasible"
        if run.status == "optimal" and (run.objective or 0) > least:
            return f"it says that {run.objective:.15g} is optimal, but {least:.15g} exists"
        if (run.lower_bound or 0) > least:
            return f"its lower bound {run.lower_bound:.15g} is above the known {least:.15g}"
        return None


@dataclass(frozen=True)
class Summary:
    """One variant. The difference is its gap less that of the first variant."""

    variant: str
    runs: int
    solvable: int
    gap: Estimate
    at_best: int
    proved: int
    no_schedule: int
    seconds: float
    difference: Estimate
    p_value: float


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def score(runs: Sequence[Run]) -> list[Score]:
    found = {
        file: min((v for v in map(_valid_objective, own) if v is not None), default=None)
        for file, own in grouped(runs, lambda run: run.case.file).items()
    }
    return [Score(run, found[run.case.file]) for run in runs]


def _valid_objective(run: Run) -> float | None:
    return None if run.violation else run.objective


def summarise(scores: Sequence[Score]) -> list[Summary]:
    groups = list(grouped(scores, lambda score: score.run.variant).values())
    return [_summary(own, [] if own is groups[0] else _paired(own, groups[0])) for own in groups]


def _summary(scores: list[Score], differences: list[float]) -> Summary:
    gaps = [(s.run.case.file, s.gap) for s in scores if s.gap is not None]
    solvable = sum(s.solvable for s in scores)
    return Summary(
        variant=scores[0].run.variant,
        runs=len(scores),
        solvable=solvable,
        gap=mean_of_fixed(_values(gaps)),
        at_best=sum(gap <= 0 for _, gap in gaps),
        proved=sum(s.run.status in ("optimal", "infeasible") and not s.fault for s in scores),
        no_schedule=solvable - len(gaps),
        seconds=fmean(s.run.seconds for s in scores),
        difference=estimate(differences),
        p_value=t_test(differences),
    )


def _paired(scores: list[Score], baseline: list[Score]) -> list[float]:
    """A difference for each file, since its seeds are not independent. Of one file, each seed's."""
    pairs = [
        (own.run, own.gap - other.gap)
        for own, other in zip(scores, baseline, strict=True)
        if own.gap is not None and other.gap is not None
    ]
    by_file = _values((run.case.file, difference) for run, difference in pairs)
    return by_file[0] if len(by_file) == 1 else list(map(fmean, by_file))


def _values(pairs: Iterable[tuple[str, float]]) -> list[list[float]]:
    groups = grouped(pairs, lambda pair: pair[0]).values()
    return [[value for _, value in group] for group in groups]
