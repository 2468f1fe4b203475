"""Resource use against capacity as a figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deap_vega.analysis.usage import Usage
from deap_vega.model import Project, Result, Schedule
from deap_vega.report.figures import style
from deap_vega.report.palette import INK, MUTED, PALE_BLUE, PALE_GREEN, PALE_ORANGE
from deap_vega.report.plan import Plan
from deap_vega.report.sheets.tables import MOST_CHARTED, busiest, usage_words
from deap_vega.report.text import answer
from deap_vega.report.text.words import plain, shorten

_FILLED = 0.78  # of a band's height


def plot_resources(
    result: Result | Schedule, ax: Axes | None = None, *, project: Project | None = None
) -> Figure:
    """A band for each resource, each to its own scale. Of more than 12, the busiest are shown.

    A bare schedule needs its `project`.
    """
    return draw_resources(Plan.of(result, project), ax)


def draw_resources(plan: Plan, ax: Axes | None = None) -> Figure:
    usages, what = busiest(plan)[:MOST_CHARTED], "resource use"
    if len(usages) < len(plan.usages):
        most = "most overloaded" if len(plan.usages_before) >= len(usages) else "busiest"
        what = f"the {len(usages)} {most} of {len(plan.usages):,} resources"
    bands = max(len(usages), 1)
    # Bands on one pair of axes draw several times faster than a subplot for each.
    ax = ax or style.new_axes(0.8 * bands, left=2.7)
    legend: set[str] = set()
    for row, usage in enumerate(usages):
        _band(ax, plan, usage, bands - 1 - row, legend)
    ax.set(ylim=(0, bands), yticks=range(bands), yticklabels=[])
    title = answer.caption(plan.project, what if usages else "no resources")
    return style.dress(ax, title, style.time_axis(ax, plan.timeline))


def _band(ax: Axes, plan: Plan, usage: Usage, floor: int, legend: set[str]) -> None:
    def once(label: str) -> str | None:
        fresh = label not in legend
        legend.add(label)
        return label if fresh else None

    # An unlimited capacity becomes NaN, which leaves a gap in the line.
    times, load, capacity = np.array(usage.outline(plan.timeline.end), dtype=float).T
    before = plan.usages_before.get(usage.resource.name)
    scale = _FILLED / (np.nanmax([float((before or usage).peak), *load, *capacity]) or 1)
    if before:
        then, old, most = np.array(before.outline(plan.timeline.end), dtype=float).T
        low, high = floor + np.fmin(old, most) * scale, floor + old * scale
        look: dict[str, Any] = {"lw": 0, "color": PALE_ORANGE, "label": once("overload before")}
        ax.fill_between(then, low, high, step="post", **look)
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
