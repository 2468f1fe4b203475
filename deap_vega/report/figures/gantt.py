"""The Gantt chart as a figure."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from rich.cells import cell_len

from deap_vega.model import Project, Result, Schedule
from deap_vega.report import palette
from deap_vega.report.figures import style
from deap_vega.report.gantt_rows import LEGEND, Mark, Row, gantt_rows
from deap_vega.report.plan import Plan
from deap_vega.report.text import answer
from deap_vega.report.text.words import plain, shorten

_ALL_NAMED = 125  # rows: text is what takes the time in drawing
_LABELS_OF_MANY = 40
_FEWEST_PHASES = 8  # a folded outline of fewer rows says less than all the bars unnamed
_ROW, _LETTER = 0.19, 0.066  # inches
# Each kind of mark from the bottom layer up: its colour, and its top and bottom within a row.
_LOOKS = {
    "before": (palette.GREY, 0.3, 0.42),
    "phase": (palette.INK, -0.14, 0.1),
    "driving-phase": (palette.ORANGE, -0.14, 0.1),
    "done": (palette.BLUE, -0.32, 0.24),
    "bar": (palette.PALE_BLUE, -0.32, 0.24),
    "milestone": (palette.INK, 0, 0),
    "driving": (palette.ORANGE, -0.32, 0.24),
    "pause": (palette.RULE, -0.32, 0.24),
    "due": (palette.PURPLE, 0, 0),
    "missed": (palette.RED, 0, 0),
}


def plot_gantt(
    result: Result | Schedule, ax: Axes | None = None, *, project: Project | None = None
) -> Figure:
    """A bar for each activity, by phase and in the plan's own order.

    Past 125 rows the phases are folded. If that will not do, the activities come in order of
    start, and only some are named. A bare schedule needs its `project`.
    """
    return draw_gantt(Plan.of(result, project), ax)


def draw_gantt(plan: Plan, ax: Axes | None = None) -> Figure:
    rows, note = _chosen(gantt_rows(plan))
    every = 1 if len(rows) <= _ALL_NAMED else ceil(len(rows) / _LABELS_OF_MANY)
    labels = {number: _label(rows[number]) for number in range(0, len(rows), every)}
    indents = {number: 2 * min(rows[number].depth, 6) if every == 1 else 0 for number in labels}
    width = _LETTER * max(indents[n] + cell_len(words) * 1.1 for n, words in labels.items())
    ax = ax or style.new_axes(_ROW * max(len(labels), 4), 0.4 + width)
    for kind in LEGEND:
        marks = [(n, mark) for n, row in enumerate(rows) for mark in row.marks if mark.kind == kind]
        _draw(ax, kind, marks, 5 if every == 1 else 2)
    _date_lines(ax, plan)
    for number, words in labels.items():
        weight = "bold" if rows[number].is_phase else "normal"
        inches = width - _LETTER * indents[number] if plan.project.phases else None
        style.row_label(ax, number, words, inches, size=8, color=palette.INK, weight=weight)
    ax.set(ylim=(len(rows) - 1 + 0.7 * every, -0.7 * every), yticks=[])
    finish = f"{'on' if plan.timeline.calendar else 'after'} {plan.timeline.finish(plan.finish)}"
    note = f" (one activity in {every:,} is named)" if every > 1 else note
    title = answer.caption(plan.project, f"finish {finish}")
    return style.dress(ax, title, style.time_axis(ax, plan.timeline) + note)


def _chosen(rows: list[Row]) -> tuple[list[Row], str]:
    """The rows to draw, and what to say about that choice."""
    if len(rows) <= _ALL_NAMED:
        return rows, ""
    for depth in range(max(row.depth for row in rows), -1, -1):
        kept = [row for row in rows if row.depth <= depth]
        for folded in (kept, [row for row in kept if row.is_phase]):
            if _FEWEST_PHASES <= len(folded) <= _ALL_NAMED:
                return folded, " (phases are folded)"
    return sorted(
        (row for row in rows if not row.is_phase), key=lambda row: (row.start, row.finish)
    ), ""


def _draw(ax: Axes, kind: str, marks: list[tuple[int, Mark]], size: float) -> None:
    (colour, top, bottom), layer = _LOOKS[kind], 1 + list(_LOOKS).index(kind) / 10
    ends = [(row, mark.start, mark.finish) for row, mark in marks]
    boxes = [
        [(start, row + top), (end, row + top), (end, row + bottom), (start, row + bottom)]
        for row, start, end in ends
        if start < end
    ]
    if boxes:
        # The edge keeps a bar visible when it is smaller than a pixel.
        bars = PolyCollection(boxes, color=colour, linewidth=0.5, label=LEGEND[kind], zorder=layer)
        ax.add_collection(bars, autolim=False)
    due = kind in ("due", "missed")
    if points := [(start, row - 0.25 * due) for row, start, end in ends if start == end]:
        label = None if boxes else LEGEND[kind]
        x, y = zip(*points, strict=True)
        ax.plot(x, y, "v" if due else "D", ms=size, c=colour, label=label, zorder=1 + layer)


def _date_lines(ax: Axes, plan: Plan) -> None:
    if status := plan.project.status_time:
        ax.axvline(float(status), color=palette.GREEN, linewidth=1.2, label="status date")
    if plan.deadline is not None:
        ax.axvline(float(plan.deadline), color=palette.PURPLE, ls="--", lw=1.2, label="deadline")


def _label(row: Row) -> str:
    part, choice = row.part, "" if row.is_phase else row.tasks[0].choice
    words = (part.name or part.id) if row.is_phase else f"{part.id}  {part.name}"
    name = shorten(plain(words).strip(), 36 - min(2 * row.depth, 12))
    mode = f"mode {choice}" if choice.isdigit() else choice
    return f"{name} ({shorten(plain(mode), 16)})" if mode else name
