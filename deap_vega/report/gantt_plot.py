"""The Gantt chart as a figure."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from rich.cells import cell_len

from deap_vega.model import Result
from deap_vega.report import answer, style
from deap_vega.report.palette import INK, ORANGE, PALE_BLUE, PURPLE
from deap_vega.report.plan import Plan, Task
from deap_vega.report.text import plain, shorten

_MOST_LABELS = 60
_ROW = 0.22  # inches
_LETTER = 0.07


def plot_gantt(result: Result, ax: Axes | None = None) -> Figure:
    """A bar for each activity, in order of start. Past 60 activities, not every bar is named."""
    return draw_gantt(Plan(result), ax)


def draw_gantt(plan: Plan, ax: Axes | None = None) -> Figure:
    tasks = plan.tasks
    labels = {row: _label(plan, tasks[row]) for row in _named_rows(tasks)}
    if ax is None:
        left = 0.45 + _LETTER * max(map(cell_len, labels.values()))
        ax = style.new_axes(_ROW * max(len(labels), 4), left)
    _bars(ax, tasks, True, ORANGE, "drives the finish")
    _bars(ax, tasks, False, PALE_BLUE, "other activity")
    if milestones := [(t.start, row) for row, t in enumerate(tasks) if t.start == t.finish]:
        ax.plot(*zip(*milestones, strict=True), "D", ms=5, color=INK, label="milestone")
    if plan.deadline is not None:
        ax.axvline(plan.deadline, color=PURPLE, linestyle="--", linewidth=1.2, label="deadline")
    for row, words in labels.items():
        style.row_label(ax, row, words, size=8.5, color=INK)
    margin = 0.7 * len(tasks) / len(labels)
    ax.set(ylim=(len(tasks) - 1 + margin, -margin), yticks=[])
    title = f"{shorten(answer.title(plan.project), 30)}: finish {_finish(plan)}"
    return style.dress(ax, title, style.time_axis(ax, plan.timeline))


def _finish(plan: Plan) -> str:
    return f"{'on' if plan.timeline.calendar else 'after'} {plan.timeline.finish(plan.makespan)}"


def _named_rows(tasks: list[Task]) -> range:
    return range(0, len(tasks), ceil(len(tasks) / _MOST_LABELS))


def _label(plan: Plan, task: Task) -> str:
    name = shorten(plain(f"{task.activity.id}  {task.activity.name}").strip(), 34)
    return f"{name} ({shorten(plain(task.mode.name), 16)})" if plan.has_choices else name


def _bars(ax: Axes, tasks: list[Task], driving: bool, colour: str, label: str) -> None:
    boxes = [
        [
            (t.start, row - 0.32),
            (t.finish, row - 0.32),
            (t.finish, row + 0.32),
            (t.start, row + 0.32),
        ]
        for row, t in enumerate(tasks)
        if bool(t.waits_for) == driving and t.finish > t.start
    ]
    if boxes:
        # The edge keeps a bar visible when it is smaller than a pixel.
        bars = PolyCollection(boxes, color=colour, linewidth=0.5, label=label, zorder=1 + driving)
        ax.add_collection(bars, autolim=False)
