"""From the trials' records to the study's measures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from deap_vega.experiments.journal import Record
from deap_vega.experiments.study.design import ALGORITHMS, GRID, Design, Instance
from deap_vega.experiments.study.trials import key

RIVALS = ("ga", "vega")


class Step(NamedTuple):
    generations: float
    evaluations: float
    seconds: float
    best: float


EFFORTS = Step._fields[:3]


@dataclass(frozen=True)
class Outcome:
    """All trials on one instance."""

    design: Design
    instance: Instance
    records: Mapping[str, Record]

    def record(self, *trial: object) -> Record:
        return self.records[key(self.instance, *trial)]

    def gap(self, value: float) -> float:
        """In percent of the optimum, or of the lower bound where no optimum is proven."""
        return float(100 * (value / self.record("optimum")["bound"] - 1))

    def percent_of_b(self, value: float) -> float:
        return float(100 * value / self.record("optimum")["greatest_cost"])

    def within(self, algorithm: str, effort: str, most: float) -> Step:
        """Where a run stood when it had spent no more than this. Its start is always allowed."""
        first, *later = self._steps[algorithm]
        return next((s for s in reversed(later) if getattr(s, effort) <= most), first)

    def measures(self, algorithm: str) -> dict[str, float]:
        return self._measures[algorithm]

    def cell(self, viruses: int, cap: float) -> dict[str, float]:
        record = self.record(viruses, cap)
        gap, percent = self.gap(record["best"]), self.percent_of_b(record["best"])
        return record | {"gap": gap, "percent of B": percent}

    @cached_property
    def grid_mean(self) -> dict[str, float]:
        cells = [self.cell(*cell) for cell in GRID]
        return {name: fmean(cell[name] for cell in cells) for name in cells[0]}

    @cached_property
    def _steps(self) -> dict[str, list[Step]]:
        return {name: [Step(*step) for step in self.record(name)["steps"]] for name in ALGORITHMS}

    @cached_property
    def _measures(self) -> dict[str, dict[str, float]]:
        ends = {a: self.within(a, "generations", self.design.generations) for a in ALGORITHMS}
        # Each run's own best favours one that stalls early, so the rivals also race to one value.
        target = max(ends[name].best for name in RIVALS)
        return {name: self._measure(name, ends[name], ends["ga"], target) for name in ALGORITHMS}

    def _measure(self, algorithm: str, end: Step, of_ga: Step, target: float) -> dict[str, float]:
        steps = self._steps[algorithm]
        measures = {"best": end.best, "percent of B": self.percent_of_b(end.best)}
        measures |= {"evaluations": end.evaluations, "seconds": end.seconds}
        to_best = next(step for step in steps if step.best <= end.best)
        to_target = next((s for s in steps if s.best <= target and algorithm in RIVALS), None)
        for effort in EFFORTS:
            best = self.within(algorithm, effort, getattr(of_ga, effort)).best
            ran_on = effort != "seconds" or algorithm in RIVALS  # VE may end before GA's time
            measures[f"gap at equal {effort}"] = self.gap(best) if ran_on else math.nan
            measures[f"{effort} to best"] = getattr(to_best, effort)
            measures[f"{effort} to target"] = getattr(to_target, effort, math.nan)
        return measures


def carriers(outcomes: Sequence[Outcome], twin: str) -> list[list[float]]:
    """For each generation, each instance's mean over its viruses, "with" or "without" infection."""
    followed = [counts for outcome in outcomes if (counts := outcome.record("schema")[twin])]
    return [
        [fmean(series[generation] for series in counts) for counts in followed]
        for generation in range(outcomes[0].design.schema_generations + 1)
    ]
