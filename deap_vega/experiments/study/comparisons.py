"""The paired comparisons that put the paper's claims to the test. An instance is one pair."""

from collections.abc import Iterator, Sequence
from itertools import product
from statistics import fmean
from typing import NamedTuple

from deap_vega.experiments.estimates import Estimate, estimate, holm, signed_rank_test
from deap_vega.experiments.study.design import GRID_CAPS, GRID_VIRUSES
from deap_vega.experiments.study.measures import EFFORTS, Outcome, carriers

_Pairs = list[tuple[float, float]]
_Cells = tuple[Sequence[int], Sequence[float]]
_GRID_CONTRASTS: dict[str, tuple[_Cells, _Cells]] = {
    "6 viruses, cap 0.2 against 0.03": (([6], [0.2]), ([6], [0.03])),
    "cap 0.2 against 0.1": ((GRID_VIRUSES, [0.2]), (GRID_VIRUSES, [0.1])),
    "16 viruses against 6": (([16], GRID_CAPS), ([6], GRID_CAPS)),
    "16 and 0.2 against 10 and 0.1": (([16], [0.2]), ([10], [0.1])),
}


class Comparison(NamedTuple):
    """`lower` and `higher` count the instances on which the first is below and above the second."""

    name: str
    first: float
    second: float
    difference: Estimate
    lower: int
    higher: int
    p_value: float


def compare(outcomes: Sequence[Outcome]) -> list[Comparison]:
    """The p-values are Wilcoxon's, with Holm's correction over the whole list."""
    named = [*_algorithms(outcomes), *_grid(outcomes), *_schema(outcomes)]
    found = [_comparison(name, pairs) for name, pairs in named if pairs]
    corrected = holm([comparison.p_value for comparison in found])
    return [c._replace(p_value=p) for c, p in zip(found, corrected, strict=True)]


def _comparison(name: str, pairs: _Pairs) -> Comparison:
    differences = [round(first - second, 9) for first, second in pairs]
    return Comparison(
        name,
        fmean(first for first, _ in pairs),
        fmean(second for _, second in pairs),
        estimate(differences),
        sum(difference < 0 for difference in differences),
        sum(difference > 0 for difference in differences),
        signed_rank_test(differences),
    )


def _algorithms(outcomes: Sequence[Outcome]) -> Iterator[tuple[str, _Pairs]]:
    forms = ("{} to best", "{} to target", "gap at equal {}")
    contrasts = [("vega", form.format(effort)) for form in forms for effort in EFFORTS]
    contrasts += [("ve", "gap at equal generations"), ("ve", "gap at equal evaluations")]
    for algorithm, measure in contrasts:
        pairs = [(o.measures(algorithm)[measure], o.measures("ga")[measure]) for o in outcomes]
        yield f"{algorithm.upper()} against GA: {measure}", pairs


def _grid(outcomes: Sequence[Outcome]) -> Iterator[tuple[str, _Pairs]]:
    def gap(outcome: Outcome, cells: _Cells) -> float:
        return fmean(outcome.cell(*cell)["gap"] for cell in product(*cells))

    for name, (first, second) in _GRID_CONTRASTS.items():
        yield f"{name}: gap", [(gap(o, first), gap(o, second)) for o in outcomes]


def _schema(outcomes: Sequence[Outcome]) -> Iterator[tuple[str, _Pairs]]:
    infected, spared = carriers(outcomes, "with"), carriers(outcomes, "without")
    for after in (1, len(spared) - 1):
        pairs = list(zip(infected[after], spared[after], strict=True))
        yield f"infection against none: carriers in generation {after}", pairs
