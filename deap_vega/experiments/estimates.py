"""Means with their 95% confidence intervals, and tests of paired differences."""

import math
from collections.abc import Sequence
from statistics import fmean, variance
from typing import NamedTuple

from scipy import stats


class Estimate(NamedTuple):
    """The interval is mean ± margin. What too few values leave undefined is NaN."""

    mean: float
    margin: float

    def text(self, form: str = ".2f") -> str:
        if math.isnan(self.mean):
            return ""
        margin = "" if math.isnan(self.margin) else f" ± {self.margin:{form.lstrip('+')}}"
        return f"{self.mean:{form}}{margin}"


def estimate(values: Sequence[float]) -> Estimate:
    """By Student's t."""
    return mean_of_fixed([values])


def mean_of_fixed(groups: Sequence[Sequence[float]]) -> Estimate:
    """The mean of all values, where the groups are given and only what is in each is random.

    The degrees of freedom are Welch and Satterthwaite's.
    """
    values = [value for group in groups for value in group]
    parts = [(len(g) * variance(g) / len(values) ** 2, len(g) - 1) for g in groups if len(g) > 1]
    if not parts:
        return Estimate(fmean(values) if values else math.nan, math.nan)
    total = sum(part for part, _ in parts)
    freedom = total**2 / sum(part**2 / n for part, n in parts) if total else 1
    return Estimate(fmean(values), _margin(total, freedom))


def _margin(variance_of_mean: float, freedom: float) -> float:
    return float(stats.t.ppf(0.975, freedom)) * math.sqrt(variance_of_mean)


def t_test(differences: Sequence[float]) -> float:
    """The two-sided p-value that goes with `estimate`'s interval."""
    if len(differences) < 2:
        return math.nan
    if math.isclose(min(differences), max(differences)):  # SciPy would warn, and divide by zero
        return 0.0 if differences[0] else 1.0
    return float(stats.ttest_1samp(differences, 0).pvalue)


def signed_rank_test(differences: Sequence[float]) -> float:
    """Wilcoxon's two-sided p-value, which a few large differences cannot sway."""
    unequal = [difference for difference in differences if difference]
    return float(stats.wilcoxon(unequal).pvalue) if unequal else 1.0


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values corrected for their number."""
    corrected, worst = list(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        corrected[index] = worst = max(worst, min((len(p_values) - rank) * p_values[index], 1.0))
    return corrected
