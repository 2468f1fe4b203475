"""A simulation's figures: the finishes, and the estimates that matter most."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from deap_vega.model import InputError, Result, Risk
from deap_vega.report.figures import style
from deap_vega.report.pages.histogram import Histogram
from deap_vega.report.palette import BLUE, INK, MUTED, ORANGE, PALE_BLUE
from deap_vega.report.text import answer, odds
from deap_vega.report.text.words import shorten

_MOST_BARS = 15


def plot_risk(risk: Risk | Result, ax: Axes | None = None) -> Figure:
    """The histogram of the finish, with the chance of being finished by each time."""
    own = _risk_of(risk)
    ax, chart = ax or style.new_axes(), Histogram(own)
    lows, widths, heights = zip(*chart.bars, strict=True)
    look = {
        "color": PALE_BLUE,
        "edgecolor": "white",
        "label": "how often it finishes then (relative)",
    }
    ax.bar(lows, heights, widths, align="edge", **look)  # type: ignore[arg-type]
    ax.plot(*zip(*chart.curve, strict=True), color=BLUE, label="chance of being finished by then")
    ax.axvline(chart.planned, color=ORANGE, linestyle="--", linewidth=1.2, label="planned")
    for x, y, words in chart.marks:
        ax.plot(x, y, "o", color=BLUE, ms=6)
        ax.annotate(words, (x, y), (8, -11), textcoords="offset points", size=9, c=INK)
    ax.set_xticks([x for x, *_ in chart.ticks], [_tick(*own[1:]) for own in chart.ticks])
    ax.set(xlim=(chart.left, chart.right), ylim=(0, 1.03))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    title = answer.caption(own.project, "when it may finish")
    return style.dress(ax, title, f"finish in {odds.timeline(own).unit}s", "chance")


def plot_drivers(risk: Risk | Result, ax: Axes | None = None) -> Figure:
    """The estimates that matter most, with how often each activity drives the finish."""
    own = _risk_of(risk)
    ranked = sorted(own.drivers.items(), key=lambda item: -item[1].sensitivity)
    shown = [(id, driver) for id, driver in ranked[:_MOST_BARS] if driver.sensitivity]
    ax = ax or style.new_axes(max(0.28 * len(shown), 1.2), left=3.2)
    for row, (id, driver) in enumerate(shown):
        ax.barh(row, driver.sensitivity, 0.65, color=PALE_BLUE)
        style.row_label(ax, row, shorten(f"{id} {own.project.activity(id).name}", 40), size=9)
        words, end = f"drives {odds.percent(driver.criticality)}", (driver.sensitivity, row)
        ax.annotate(words, end, (5, 0), textcoords="offset points", va="center", size=8, c=MUTED)
    if shown:
        ax.set(yticks=[], ylim=(len(shown) - 0.4, -0.6), xlim=(0, 1.2 * shown[0][1].sensitivity))
        ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    else:
        style.leave_empty(ax, "no uncertain duration drives the finish")
    xlabel = f"sensitivity in {odds.timeline(own).unit}s: standard deviation × how often it drives"
    return style.dress(ax, answer.caption(own.project, "the estimates that matter most"), xlabel)


def _risk_of(given: Risk | Result) -> Risk:
    risk = given.risk if isinstance(given, Result) else given
    if not isinstance(risk, Risk):
        raise InputError(
            f"this plots what risk, or solve with a confidence, returns: not {given!r}"
        )
    return risk


def _tick(periods: str, day: str) -> str:
    return f"{periods} ({day})" if day else periods
