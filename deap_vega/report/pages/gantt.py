"""The page's Gantt chart: the cells, the note and the arrows of each row."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from rich.cells import cell_len

from deap_vega.analysis.waits import Release
from deap_vega.model import Link
from deap_vega.report.gantt_rows import LEGEND, Row, gantt_rows
from deap_vega.report.plan import Plan, Task
from deap_vega.report.sheets.schedule import due
from deap_vega.report.sheets.tables import uses
from deap_vega.report.text.words import Cell, count, show

_LONGEST_PHASE_ID = 12
_MOST_GIVERS = 3  # arrows to one activity from those that release a resource


class Arrow(NamedTuple):
    """From a time in the row `source` to one in its own. `kinds` are its classes in the page."""

    kinds: str
    source: int
    start: float
    finish: float


class Line(NamedTuple):
    """`kinds` and the numbers of its `resources` are what the filter looks at."""

    row: Row
    id: str
    kinds: str
    resources: str
    cells: list[Cell]
    note: str
    arrows: list[Arrow]


class Gantt:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._rows = plan, gantt_rows(plan)
        self._numbers = {row.part.id: number for number, row in enumerate(self._rows)}
        self._ends = {placed.id: plan.ends(placed) for placed in plan.schedule}
        self._driving = {r.part.id for r in self._rows if any(t.waits_for for t in r.tasks)}
        used = {name for mode in plan.modes.values() for name in mode.demands}
        self.resources = {name: n for n, name in enumerate(sorted(used, key=str.casefold))}
        self.columns = ["start", "finish", *["moved"] * bool(plan.shifts), "float"]
        self.lines = [self._line(row) for row in self._rows]
        sizes = (2 * row.depth + cell_len(f"{_id(row)} {row.part.name}") for row in self._rows)
        self.letters = max(sizes) + 6  # the width that the names ask for
        kinds = {mark.kind for row in self._rows for mark in row.marks}
        self.legend = {kind: words for kind, words in LEGEND.items() if kind in kinds}
        arrows = {arrow.kinds.split()[0] for line in self.lines for arrow in line.arrows}
        self.has_links, self.has_handovers = "link" in arrows, "handover" in arrows

    def _line(self, row: Row) -> Line:
        plan, id, tasks = self._plan, row.part.id, row.tasks
        starts, finishes = zip(*(self._ends[task.activity.id] for task in tasks), strict=True)
        values = {
            "start": min(starts),
            "finish": max(finishes),
            "moved": _brief(plan.shifts.get(id)),
        }
        cells = [values.get(name) for name in self.columns[:-1]]
        kinds = {
            "phase": row.is_phase,
            "driving": id in self._driving,
            "moved": id in plan.shifts,
            "late": id in plan.after.late,
        }
        names = () if row.is_phase else tasks[0].mode.demands
        return Line(
            row,
            _id(row),
            " ".join(kind for kind, holds in kinds.items() if holds),
            " ".join(str(self.resources[name]) for name in names),
            [*cells, _brief(self._float(row))],
            count(len(tasks), "activity", "activities") if row.is_phase else self._note(tasks[0]),
            list(self._arrows(row)),
        )

    def _float(self, row: Row) -> Cell:
        """A phase has the least of its activities'. A pin's 0 says nothing about the finish."""
        unfinished = [task.activity for task in row.tasks if not task.activity.finished]
        free = (self._plan.floats[a.id] for a in unfinished if a.progress or not a.fixed)
        return min(free, key=float, default="pinned" if unfinished else None)

    def _note(self, task: Task) -> str:
        plan, activity, placed = self._plan, task.activity, task.placed
        unit = "elapsed day" if task.mode.elapsed else plan.timeline.unit
        hours = f", {show(placed.start_time)} to {show(placed.finish_time)}"
        parts = [f"Takes {count(task.mode.duration, unit)}{hours if placed.start_time else ''}"]
        if activity.progress:
            left = f"{show(activity.remaining(task.mode))} to go"
            parts.append("Finished" if activity.finished else f"Under way, {left}")
        if task.mode.demands:
            parts.append(f"Uses {uses(task.mode)}")
        if plan.before and activity.id in plan.shifts:
            was = plan.ends(plan.before.schedule[activity.id])
            parts.append(f"Was {show(was[0])} to {show(was[1])}")
        if activity.id in plan.dues:
            parts.append(f"Due {show(due(plan, activity))}")
        if not activity.finished:
            parts.append(f"Waits for {plan.reason(activity.id)}")
        return ". ".join(parts)

    def _arrows(self, row: Row) -> Iterator[Arrow]:
        """The links as the planner gave them, and the handovers of resources that it waits for."""
        waits = self._plan.waits
        causes = [] if row.is_phase else waits.get(row.part.id, [])
        tight = {cause.node for cause in causes}
        for link in row.part.predecessors:
            by_phase = row.is_phase or self._rows[self._numbers[link.predecessor]].is_phase
            yield self._arrow("link", link, row, by_phase or link.predecessor in tight)
        releases = (cause.node for cause in causes if isinstance(cause.node, Release))
        givers = dict.fromkeys(str(giver.node) for node in releases for giver in waits[node])
        for id in [id for id in givers if id not in tight][:_MOST_GIVERS]:
            yield self._arrow("handover", Link(id), row, True)

    def _arrow(self, kind: str, link: Link, row: Row, tight: bool) -> Arrow:
        number = self._numbers[link.predecessor]
        source = self._rows[number]
        start = source.start if link.from_start else source.finish
        begin = row.start if row.is_phase else float(row.tasks[0].span.resume)
        finish = row.finish if link.to_finish else begin
        kinds = {
            kind: True,
            "driving": tight and {source.part.id, row.part.id} <= self._driving,
            "up": number > self._numbers[row.part.id],
            "back": finish < start,
            "to-finish": link.to_finish and row.start < row.finish,
            "to-point": row.start == row.finish,
        }
        return Arrow(" ".join(k for k, holds in kinds.items() if holds), number, start, finish)


def _brief(cell: Cell) -> Cell:
    """A long number loses its fraction, to fit its column."""
    return int(cell) if isinstance(cell, Fraction) and not -100 < cell < 100 else cell


def _id(row: Row) -> str:
    """A phase's id can be its whole path in the outline, which would leave no room for its name."""
    long = row.is_phase and row.part.name and len(row.part.id) > _LONGEST_PHASE_ID
    return "" if long else row.part.id
