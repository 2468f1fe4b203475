"""The paper's figures 5 to 8, and those that go beyond it. Intervals are at 95% confidence."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from deap_vega.experiments.estimates import Estimate, estimate
from deap_vega.experiments.study.design import ALGORITHMS, GRID_CAPS, GRID_VIRUSES, HOSTS
from deap_vega.experiments.study.measures import RIVALS, Outcome, carriers
from deap_vega.report.figures import style
from deap_vega.report.palette import BLUE, GREEN, ORANGE, SERIES

Outcomes = Sequence[Outcome]
_LOOKS = {"ga": (BLUE, "o"), "ve": (GREEN, "^"), "vega": (ORANGE, "s")}
_MARKERS = "os^Dv"
_GAP = "% above the optimum"


def figures(outcomes: Outcomes) -> Iterator[tuple[str, Figure]]:
    yield "figure5", _effort(outcomes, "Figure 5", "seconds", "CPU seconds")
    yield "figure6", _effort(outcomes, "Figure 6", "generations", "generations")
    yield "figure7", _quality(outcomes)
    yield "figure8", _grid(outcomes)
    yield "evaluations", _evaluations(outcomes)
    yield "schema", _schema(outcomes)


def _effort(outcomes: Outcomes, name: str, effort: str, unit: str) -> Figure:
    left, right = _panels(sharey=True)
    _by_size(left, outcomes, f"{effort} to best", ALGORITHMS)
    _by_size(right, outcomes, f"{effort} to target", RIVALS)
    left.set_ylim(bottom=0)
    style.dress(left, f"{name}: {effort} to a run's own best", "activities", unit)
    return style.dress(right, "To the best value that both reach", "activities")


def _quality(outcomes: Outcomes) -> Figure:
    left, right = _panels()
    _by_size(left, outcomes, "percent of B", ALGORITHMS)
    _by_size(right, outcomes, "gap at equal generations", RIVALS)
    right.set_ylim(bottom=0)
    style.dress(left, "Figure 7: the best value", "activities", "% of the greatest cost B")
    title = f"The gap after {outcomes[0].design.generations} generations"
    return style.dress(right, title, "activities", _GAP)


def _evaluations(outcomes: Outcomes) -> Figure:
    left, right = _panels()
    most = outcomes[0].design.evaluations
    counts = np.geomspace(HOSTS, most, 30)
    for name in ALGORITHMS:
        gaps = [[o.gap(o.within(name, "evaluations", n).best) for o in outcomes] for n in counts]
        _band(left, counts, list(map(estimate, gaps)), name.upper(), _LOOKS[name][0])
    left.set_xscale("log")
    left.xaxis.set_major_formatter("{x:,.0f}")
    left.minorticks_off()
    _by_size(right, outcomes, "gap at equal evaluations", RIVALS)
    for ax in (left, right):
        ax.set_ylim(bottom=0)
    style.dress(left, "The gap over all instances", "evaluations", _GAP)
    return style.dress(right, f"The gap after {most:,} evaluations", "activities", _GAP)


def _grid(outcomes: Outcomes) -> Figure:
    left, right = _panels()
    for i, (cap, colour, marker) in enumerate(zip(GRID_CAPS, SERIES, _MARKERS, strict=True)):
        percents, gaps, counts = (
            [_cell(outcomes, viruses, cap, measure) for viruses in GRID_VIRUSES]
            for measure in ("percent of B", "gap", "evaluations")
        )
        look: dict[str, Any] = {"color": colour, "marker": marker, "ms": 4, "elinewidth": 0.7}
        beside = np.add(GRID_VIRUSES, 0.12 * (i - 2))  # or equal cells would hide each other
        left.errorbar(beside, *np.transpose(percents), label=f"{cap}", **look)
        right.errorbar([count.mean for count in counts], *np.transpose(gaps), **look)
    right.xaxis.set_major_formatter("{x:,.0f}")
    right.locator_params(axis="x", nbins=5)
    style.dress(left, "Figure 8: by the cap on infection", "viruses", "% of the greatest cost B")
    title = f"What those {outcomes[0].design.grid_generations} generations cost"
    return style.dress(right, title, "evaluations", _GAP)


def _cell(outcomes: Outcomes, viruses: int, cap: float, measure: str) -> Estimate:
    """All cells have the same instances, so the interval leaves out how those differ."""
    values = [outcome.cell(viruses, cap)[measure] for outcome in outcomes]
    centred = [v - outcome.grid_mean[measure] for v, outcome in zip(values, outcomes, strict=True)]
    return Estimate(estimate(values).mean, estimate(centred).margin)


def _schema(outcomes: Outcomes) -> Figure:
    left, right = _panels()
    infected, spared = (np.array(carriers(outcomes, twin)) for twin in ("with", "without"))
    for ax, counts, label, colour in (
        (left, spared, "without infection", BLUE),
        (left, infected, "with infection", ORANGE),
        (right, infected - spared, "", ORANGE),
    ):
        _band(ax, range(len(counts)), list(map(estimate, counts.tolist())), label, colour)
        ax.locator_params(axis="x", integer=True, steps=[1, 5, 10])
    left.set_ylim(bottom=0)
    style.dress(left, "Hosts that carry a virus's schema", "generations", f"hosts of {HOSTS}")
    return style.dress(right, "What infection adds", "generations", "hosts")


def _panels(sharey: bool = False) -> list[Axes]:
    figure = style.Picture(figsize=(11, 4.4), dpi=100, facecolor="white")
    FigureCanvasAgg(figure)
    margins = {"left": 0.07, "right": 0.97, "top": 0.82, "bottom": 0.12}
    return list(figure.subplots(1, 2, sharey=sharey, gridspec_kw=margins))


def _by_size(ax: Axes, outcomes: Outcomes, measure: str, algorithms: Sequence[str]) -> None:
    sizes = outcomes[0].design.sizes
    for name in algorithms:
        means = [
            estimate([o.measures(name)[measure] for o in outcomes if o.instance.activities == size])
            for size in sizes
        ]
        _band(ax, sizes, means, name.upper(), *_LOOKS[name])
    ax.set_xticks(sizes)


def _band(
    ax: Axes, x: Any, estimates: Sequence[Estimate], label: str, colour: str, marker: str = ""
) -> None:
    mean, margin = np.array(estimates).T
    ax.plot(x, mean, color=colour, marker=marker, ms=4, label=label)
    ax.fill_between(x, mean - margin, mean + margin, color=colour, alpha=0.15, linewidth=0)
