"""Resource use against capacity as a figure."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deap_vega.analysis.usage import Usage
from deap_vega.model import Result
from deap_vega.model.values import Number
from deap_vega.report.figures import style
from deap_vega.report.palette import INK, MUTED, PALE_BLUE, PALE_GREEN
from deap_vega.report.plan import Plan
from deap_vega.report.sheets.tables import usage_words
from deap_vega.report.text import answer
from deap_vega.report.text.words import plain, shorten

_MOST_BANDS = 12
_FILLED = 0.78  # of a band's height


def plot_resources(result: Result, ax: Axes | None = None) -> Figure:
    """A band for each resource, each to its own scale. Of more than 12, the busiest are shown."""
    return draw_resources(Plan(result), ax)


def draw_resources(plan: Plan, ax: Axes | None = None) -> Figure:
    usages, what = list(plan.usages.values()), "resource use"
    if len(usages) > _MOST_BANDS:
        what = f"the {_MOST_BANDS} busiest of {len(usages):,} resources"
        usages = sorted(usages, key=lambda usage: -(usage.share or 0))[:_MOST_BANDS]
    bands = max(len(usages), 1)
    # Bands on one pair of axes draw several times faster than a subplot for each.
    ax = ax or style.new_axes(0.8 * bands, left=2.7)
    legend: set[str] = set()
    for row, usage in enumerate(usages):
        _band(ax, usage, bands - 1 - row, plan.timeline.end, legend)
    ax.set(ylim=(0, bands), yticks=range(bands), yticklabels=[])
    title = answer.caption(plan.project, what if usages else "no resources")
    return style.dress(ax, title, style.time_axis(ax, plan.timeline))


def _band(ax: Axes, usage: Usage, floor: int, end: Number, legend: set[str]) -> None:
    def once(label: str) -> str | None:
        fresh = label not in legend
        legend.add(label)
        return label if fresh else None

    # An unlimited capacity becomes NaN, which leaves a gap in the line.
    times, load, capacity = np.array(usage.outline(end), dtype=float).T
    scale = _FILLED / np.nanmax([1, *load, *capacity])
    renewable = usage.resource.renewable
    colour, label = (PALE_BLUE, "in use") if renewable else (PALE_GREEN, "budget taken so far")
    top = floor + load * scale
    ax.fill_between(times, floor, top, step="post", lw=0, color=colour, label=once(label))
    if not np.isnan(capacity).all():
        ceiling = floor + capacity * scale
        ax.step(times, ceiling, where="post", color=INK, lw=1.1, label=once("capacity"))
    name = shorten(plain(usage.resource.name), 28)
    style.row_label(ax, floor + 0.52, name, size=10, color=INK)
    style.row_label(ax, floor + 0.26, shorten(usage_words(usage), 42), size=8, color=MUTED)
