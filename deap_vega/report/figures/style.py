"""The look that all figures share. Nothing here touches pyplot or matplotlib's global settings."""

from functools import cache
from io import BytesIO
from math import ceil
from typing import Any

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from deap_vega.report.palette import INK, MUTED, RULE
from deap_vega.report.text.timeline import Timeline
from deap_vega.report.text.words import plain

_BASE_FONT = "DejaVu Sans"  # comes with matplotlib
_CJK_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Noto Sans SC", "Source Han Sans SC"),
    *("Microsoft YaHei", "SimHei", "Malgun Gothic", "PingFang SC", "Hiragino Sans GB"),
    *("Arial Unicode MS", "Droid Sans Fallback", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei"),
)
_WIDTH = 10.0  # inches, as are the margins
_TOP, _RIGHT, _BOTTOM = 0.95, 0.5, 0.6
_ONE_LEGEND_ROW = 5  # entries


class Picture(Figure):
    """A figure that shows itself in a notebook, also where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        return png(self)


def new_axes(height: float = 3.6, left: float = 1.1) -> Axes:
    """Axes `height` inches high on a new figure. Fixed margins save drawing everything twice."""
    full = height + _TOP + _BOTTOM
    figure = Picture(figsize=(_WIDTH, full), dpi=110, facecolor="white")
    FigureCanvasAgg(figure)
    width = _WIDTH - left - _RIGHT
    return figure.add_axes((left / _WIDTH, _BOTTOM / full, width / _WIDTH, height / full))


def dress(ax: Axes, title: str, xlabel: str = "", ylabel: str = "") -> Figure:
    """Give finished axes their title, labels, grid and legend, and return their figure."""
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.spines["bottom"].set_color(MUTED)
    ax.tick_params(colors=MUTED, labelsize=9, length=0, pad=5)
    ax.grid(color=RULE, linewidth=0.7)
    ax.set_axisbelow(True)
    words, properties = literal(title)
    handles = ax.get_legend_handles_labels()[0]
    pad = 30 if len(handles) <= _ONE_LEGEND_ROW else 44
    # Giving `y` stops matplotlib from measuring the axes to place the title.
    ax.set_title(words, loc="left", y=1, pad=pad, size=12, color=INK, **properties)
    ax.set_xlabel(xlabel, color=MUTED, size=9)
    ax.set_ylabel(ylabel, color=MUTED, size=9)
    _legend(ax, handles)
    figure = ax.figure.figure  # the whole figure, also from inside a subfigure
    assert isinstance(figure, Figure)
    return figure


def time_axis(ax: Axes, timeline: Timeline) -> str:
    """Make the x axis a timeline, and return its label."""
    periods, labels = zip(*timeline.ticks(5 if timeline.calendar else 8), strict=True)
    ax.set_xticks([float(period) for period in periods], labels)
    ax.set_xlim(-0.012 * timeline.end, 1.012 * timeline.end)
    if timeline.calendar is None:
        return "period"
    return "days" if len(timeline.calendar.working_days) == 7 else "working days"


def amount_axis(ax: Axes) -> None:
    """Mark the y axis in whole amounts written in full, with no offset or exponent."""
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(lambda y, _: f"{y:,.2f}".removesuffix(".00"))


def leave_empty(ax: Axes, why: str) -> None:
    ax.text(0.5, 0.5, why, transform=ax.transAxes, ha="center", color=MUTED)
    ax.set(xticks=[], yticks=[])


def literal(words: str) -> tuple[str, dict[str, Any]]:
    """A user's text, and the properties with which matplotlib draws it as it is written.

    A character that no font has becomes a box here, since matplotlib would warn of it each time.
    """
    words, fonts = plain(words), [_BASE_FONT]
    if not words.isascii():
        sources = [_font_with(character) for character in words]
        words = "".join(c if font else "□" for c, font in zip(words, sources, strict=True))
        fonts += [font for font in _CJK_FONTS if font in sources]
    return words, {"family": fonts, "parse_math": False, "usetex": False}


def row_label(ax: Axes, y: float, words: str, inches: float | None = None, **look: Any) -> None:
    """Write a user's text to the left of the axes: up to them, or beginning `inches` away.

    It costs less to draw than a tick.
    """
    words, properties = literal(words)
    offset = ScaledTranslation(-0.06 - (inches or 0), 0, ax.figure.dpi_scale_trans)
    place, side = ax.get_yaxis_transform() + offset, "right" if inches is None else "left"
    ax.text(0, y, words, transform=place, ha=side, va="center", **properties, **look)


def png(figure: Figure) -> bytes:
    stream = BytesIO()
    figure.savefig(stream, format="png", pil_kwargs={"compress_level": 2})
    return stream.getvalue()


def _legend(ax: Axes, handles: list[Artist]) -> None:
    if handles:
        ax.legend(
            ncols=len(handles) if len(handles) <= _ONE_LEGEND_ROW else ceil(len(handles) / 2),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            borderaxespad=0.2,
            columnspacing=1,
            handlelength=1.2,
            handletextpad=0.5,
            frameon=False,
            fontsize=9,
            labelcolor=MUTED,
        )


@cache
def _font_with(character: str) -> str | None:
    for family, path in _fonts().items():
        if font_manager.get_font(path).get_char_index(ord(character)):
            return family
    return None


@cache
def _fonts() -> dict[str, str]:
    installed = {font.name: font.fname for font in font_manager.fontManager.ttflist}
    found = {family: installed[family] for family in _CJK_FONTS if family in installed}
    regular = font_manager.findfont(font_manager.FontProperties(family=[_BASE_FONT]))
    return {_BASE_FONT: regular} | found
