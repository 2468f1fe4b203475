"""The course of a search as a figure."""

from collections.abc import Mapping, Sequence
from math import ceil, inf
from statistics import median
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deap_vega.model import Result
from deap_vega.report.figures import style
from deap_vega.report.palette import BLUE, GREEN, ORANGE, PALE_BLUE
from deap_vega.report.text import answer

_MOST_POINTS = 600
_Series = list[tuple[float, float]]


def plot_convergence(result: Result, ax: Axes | None = None) -> Figure:
    """The best schedule, the lower bound and the hosts' fitness against time.

    The scale follows real schedules, so the penalised fitness of infeasible hosts falls off it.
    """
    ax = ax or style.new_axes(left=1.3)
    best = _series(result.progress, "fitness" if result.fitness else "objective")
    bound = _series(result.progress, "lower_bound")
    hosts, mean = _series(result.history, "best"), _series(result.history, "mean")
    for series, colour, label in ((mean, PALE_BLUE, "mean host"), (hosts, BLUE, "best host")):
        if series:
            ax.plot(*zip(*series, strict=True), ".", ms=3, color=colour, label=label)
    end = max([result.seconds, *(series[-1][0] for series in (best, bound, hosts) if series)])
    for series, colour, label in ((best, ORANGE, "best schedule"), (bound, GREEN, "lower bound")):
        if series:
            x, y = zip(*series, (end, series[-1][1]), strict=True)
            line = "--" if series is bound else "-"
            ax.step(x, y, line, where="post", color=colour, marker="o", markevery=[-1], label=label)
    if best or bound or hosts:
        ax.set_xlim(0, 1.02 * end or 1)
        ax.set_ylim(_limits(best or _unpenalised(result, hosts), bound, mean))
        style.amount_axis(ax)
    else:
        style.leave_empty(ax, "nothing was recorded")
    title = answer.caption(result.project, f"the search ({result.algorithm})")
    overhead = " + period cost" if result.goal.kind == "cost" and result.goal.period_cost else ""
    return style.dress(
        ax, title, "seconds", "fitness" if result.fitness else result.goal.kind + overhead
    )


def _series(rows: Sequence[Mapping[str, Any]], key: str) -> _Series:
    known = [row for row in rows if row.get(key) is not None and -inf < row[key] < inf]
    thinned = known[:-1][:: ceil(len(known) / _MOST_POINTS) or 1] + known[-1:]
    return [(float(row["seconds"]), float(row[key])) for row in thinned]


def _unpenalised(result: Result, hosts: _Series) -> _Series:
    """The hosts' values that a schedule could have, or all if there are none such."""
    worst = result.goal.value(result.project.greatest_cost, result.project.horizon)
    return [point for point in hosts if point[1] <= worst] or hosts


def _limits(best: _Series, bound: _Series, mean: _Series) -> tuple[float, float]:
    values = [value for _, value in best + bound]
    low, high = min(values), max(values)
    span = high - low or max(0.01 * high, 1)
    # The mean gets room if that leaves the rest at least a third of the height.
    if mean and high < (usual := median(value for _, value in mean)) < high + 2 * span:
        high = usual + 0.2 * span
    margin = 0.08 * max(high - low, span)
    return low - margin, high + margin
