"""The time-cost curve as a figure."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from deap_vega.model import Tradeoff
from deap_vega.report.figures import style
from deap_vega.report.palette import BLUE, INK, PALE_BLUE
from deap_vega.report.text import answer
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import show


def plot_tradeoff(tradeoff: Tradeoff, ax: Axes | None = None) -> Figure:
    """The least cost for each finish. A hollow point is not proven."""
    ax = ax or style.new_axes(left=1.3)
    points = [(float(makespan), float(cost)) for makespan, cost in answer.curve(tradeoff)]
    timeline = Timeline(tradeoff.project.calendar, ceil(points[-1][0]) if points else 0)
    if points:
        # Steps, since a deadline between two points costs as much as the faster of them.
        ax.step(*zip(*points, strict=True), where="post", color=PALE_BLUE, linewidth=2)
        _markers(ax, tradeoff, points)
        _prices(ax, tradeoff, points)
        ax.margins(0.06, 0.12)
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        ax.xaxis.set_major_formatter(lambda x, _: _tick(timeline, round(x)))
        style.amount_axis(ax)
    else:
        style.leave_empty(ax, "no schedule")
    title = answer.caption(tradeoff.project, "the price of finishing sooner")
    xlabel = f"finish in {timeline.unit}s; beside a point, the extra cost per {timeline.unit} saved"
    return style.dress(ax, title, xlabel, "cost")


def _markers(ax: Axes, tradeoff: Tradeoff, points: list[tuple[float, float]]) -> None:
    for proven, face, label in ((True, BLUE, "proven"), (False, "white", "best found")):
        pairs = zip(points, tradeoff, strict=True)
        if chosen := [xy for xy, point in pairs if (point.status == "optimal") == proven]:
            ax.plot(*zip(*chosen, strict=True), "o", color=BLUE, mfc=face, ms=7, label=label)


def _prices(ax: Axes, tradeoff: Tradeoff, points: list[tuple[float, float]]) -> None:
    """Write the cost per period saved at each point that is clear of the last one written."""
    clear, room = points[0][0] - 1.0, (points[-1][0] - points[0][0]) / 9
    for (makespan, cost), price in zip(points, tradeoff.cost_per_period_saved(), strict=True):
        if price is not None and makespan >= clear:
            words = f"+{show(price)}"
            ax.annotate(words, (makespan, cost), (4, 7), textcoords="offset points", size=8, c=INK)
            clear = makespan + room


def _tick(timeline: Timeline, makespan: int) -> str:
    if timeline.calendar and 0 < makespan <= timeline.end:
        return f"{show(makespan)} ({show(timeline.calendar.last_day(makespan))})"
    return show(makespan)
