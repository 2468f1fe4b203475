"""The Gantt chart as a figure."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from rich.cells import cell_len

from deap_vega.model import Result
from deap_vega.report.figures import style
from deap_vega.report.palette import INK, ORANGE, PALE_BLUE, PURPLE
from deap_vega.report.plan import Plan, Task
from deap_vega.report.text import answer
from deap_vega.report.text.words import plain, shorten

_ALL_NAMED = 125  # activities: text is what takes the time in drawing
_LABELS_OF_MANY = 40
_ROW, _LETTER = 0.19, 0.066  # inches


def plot_gantt(result: Result, ax: Axes | None = None) -> Figure:
    """A bar for each activity, in order of start. Past 125 activities, only some are named."""
    return draw_gantt(Plan(result), ax)


def draw_gantt(plan: Plan, ax: Axes | None = None) -> Figure:
    tasks = plan.tasks
    every = 1 if len(tasks) <= _ALL_NAMED else ceil(len(tasks) / _LABELS_OF_MANY)
    labels = {row: _label(tasks[row]) for row in range(0, len(tasks), every)}
    if ax is None:
        left = 0.5 + _LETTER * max(map(cell_len, labels.values()))
        ax = style.new_axes(_ROW * max(len(labels), 4), left)
    _bars(ax, tasks, True, ORANGE, "drives the finish")
    _bars(ax, tasks, False, PALE_BLUE, "other activity")
    _milestones(ax, tasks, 5 if every == 1 else 2)
    if plan.deadline is not None:
        ax.axvline(
            float(plan.deadline), color=PURPLE, linestyle="--", linewidth=1.2, label="deadline"
        )
    for row, words in labels.items():
        style.row_label(ax, row, words, size=8, color=INK)
    ax.set(ylim=(len(tasks) - 1 + 0.7 * every, -0.7 * every), yticks=[])
    finish = f"{'on' if plan.timeline.calendar else 'after'} {plan.timeline.finish(plan.finish)}"
    note = f" (one activity in {every:,} is named)" if every > 1 else ""
    title = answer.caption(plan.project, f"finish {finish}")
    return style.dress(ax, title, style.time_axis(ax, plan.timeline) + note)


def _milestones(ax: Axes, tasks: list[Task], size: float) -> None:
    rows = [row for row, task in enumerate(tasks) if task.milestone]
    driving = [row for row in rows if tasks[row].waits_for]
    for marked, colour, label in ((rows, INK, "milestone"), (driving, ORANGE, None)):
        if marked:
            ax.plot(
                [float(tasks[r].span.start) for r in marked],
                marked,
                "D",
                ms=size,
                c=colour,
                label=label,
            )


def _label(task: Task) -> str:
    name = shorten(plain(f"{task.activity.id}  {task.activity.name}").strip(), 32)
    mode = f"mode {task.choice}" if task.choice.isdigit() else task.choice
    return f"{name} ({shorten(plain(mode), 16)})" if mode else name


def _bars(ax: Axes, tasks: list[Task], driving: bool, colour: str, label: str) -> None:
    boxes = [
        [
            (float(t.span.start), row - 0.32),
            (float(t.span.finish), row - 0.32),
            (float(t.span.finish), row + 0.32),
            (float(t.span.start), row + 0.32),
        ]
        for row, t in enumerate(tasks)
        if bool(t.waits_for) == driving and not t.milestone
    ]
    if boxes:
        # The edge keeps a bar visible when it is smaller than a pixel.
        bars = PolyCollection(boxes, color=colour, linewidth=0.5, label=label, zorder=1 + driving)
        ax.add_collection(bars, autolim=False)
