"""The mean gap against time, as a figure."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, SymmetricalLogLocator

from deap_vega.experiments.bench.scores import Score, grouped
from deap_vega.kernels.arrays import Floats
from deap_vega.report.figures import style
from deap_vega.report.palette import SERIES

_POINTS = 400
_LINES = ("-", "--", ":")


def mean_gaps(scores: Sequence[Score]) -> tuple[Floats, Floats]:
    """Times and mean gaps, from when the last of these runs had a schedule until the last ended."""
    first = max(1e-4, *(score.run.improvements[0][0] for score in scores))
    times = np.geomspace(first, max(first, *(score.run.seconds for score in scores)), _POINTS)
    times = times.clip(first)  # rounding can put one just before it
    total = np.zeros(_POINTS)
    for score in scores:
        seconds, values = zip(*score.run.improvements, strict=True)
        gaps = np.array([score.gap_of(value) for value in values])
        total += gaps[np.searchsorted(seconds, times, side="right") - 1]
    return times, total / len(scores)


def plot_gaps(scores: Sequence[Score], title: str) -> Figure:
    ax = style.new_axes()
    for i, (variant, own) in enumerate(grouped(scores, lambda score: score.run.variant).items()):
        solved = [score for score in own if score.gap is not None and score.run.improvements]
        missed = sum(score.solvable and score.gap is None for score in own)
        if solved:
            ax.step(
                *mean_gaps(solved),
                _LINES[i // len(SERIES) % len(_LINES)],
                where="post",
                color=SERIES[i % len(SERIES)],
                marker="o",
                markevery=[-1],
                label=variant + (f" ({missed} unsolved left out)" if missed else ""),
            )
    if ax.lines:
        ax.set_xscale("log")
        ax.set_yscale("symlog", linthresh=1)
        ax.set_ylim(min(ax.dataLim.ymin, 0) - 0.05, 1.25 * max(ax.dataLim.ymax, 0.8))
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.yaxis.set_major_locator(SymmetricalLogLocator(base=10, linthresh=1, subs=(1, 2, 5)))
        ax.set_yticks(
            [y for y in sorted({0.5, *ax.get_yticks()}) if ax.viewLim.y0 <= y <= ax.viewLim.y1]
        )
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
        ax.minorticks_off()
    else:
        style.leave_empty(ax, "no run found a schedule")
    return style.dress(ax, title, "seconds", "mean gap, % (linear up to 1)")
