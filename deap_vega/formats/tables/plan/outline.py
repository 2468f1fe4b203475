"""Which tasks are phases, and what lies within each.

The first of these that gives an outline counts: a parent column, levels, dotted numbers,
indentation, grouped rows, and rows that are marked as summaries or have no duration.
"""

import operator
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TypeVar

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.words import as_id, as_text, means_nothing
from deap_vega.formats.tables.columns.table import Column
from deap_vega.formats.tables.grids.grid import INDENT_STEP, Value
from deap_vega.formats.tables.plan.summaries import Parents, credible, has_demands
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import InputError

Place = TypeVar("Place")
_BULLETS = re.compile(r"[-–—•◦▪·>→↳│├└─ ]+ (?=\S)|[•◦▪↳]")  # not *, which marks critical work


def read_outline(tasks: Tasks) -> None:
    table = tasks.table
    can_mark = table.has("summary", "activity type")
    marked = {task for task in tasks if can_mark and tasks.kind(task.row) == "summary"}
    parents = _named_parents(tasks) or _by_level(tasks, "outline level")
    for column, guess in () if parents else _guesses(tasks):
        if parents := credible(tasks, guess, marked):
            break
        if isinstance(column, str) and table.column(column) not in (
            tasks.id_column,
            tasks.code_column,
        ):
            table.drop(column)
    if not parents and not (tasks.as_written and table.has("parent")):
        parents = _by_headings(tasks, marked)
    for task, parent in parents.items():
        task.parent, parent.is_phase = parent, True
    for task in (task for task in tasks if task.is_phase and len(task.rows) > 1):
        table.fault(task.rows[1], 0, f"{quote(task.id)} is a summary, which cannot have modes")
    for task in marked if table.reading.format > 1 else ():
        task.is_phase = True


def _named_parents(tasks: Tasks) -> Parents:
    def parent(value: Value) -> Task | None:
        id = tasks.names.find(as_id(value))
        if id is None and not (vocabulary.says(str(value), "no link") or means_nothing(value)):
            raise InputError(f"{quote(value)} is not the id of one row")
        return None if id is None else tasks.by_id[id]

    own = tasks if tasks.table.has("parent") else ()
    found = {task: tasks.shared(task, "parent", parent, optional=False) for task in own}
    return {task: parent for task, parent in found.items() if parent}


def _guesses(tasks: Tasks) -> Iterator[tuple[Column, Parents]]:
    yield "wbs", _by_number(tasks, "wbs")
    yield "outline number", _by_number(tasks, "outline number")
    first = next(iter(tasks), None)
    levels = _by_level(tasks, "level")
    # Levels that only ever rise are as likely the floors of a building.
    outlined = first in levels.values() or (len(set(levels.values())) > 1 and _falls(levels))
    yield "level", levels if outlined else {}
    if tasks.as_written:
        return
    yield tasks.id_column, _by_number(tasks, tasks.id_column)
    for column in (tasks.name_column, tasks.id_column):
        yield column, _by_indent(tasks, column)
    if tasks.table.grid.groups and tasks.table.has("planned start"):  # as Smartsheet exports it
        groups = {task: tasks.table.grid.groups.get(task.row, 0) for task in tasks}
        yield 0, _nested(groups, operator.gt)


def _falls(parents: Parents) -> bool:
    outer = [parents.get(parent) for parent in dict.fromkeys(parents.values())]
    return len(set(outer)) < len(outer)


def _nested(places: dict[Task, Place], within: Callable[[Place, Place], bool]) -> Parents:
    """Each task lies in the nearest one above it whose place it is `within`."""
    parents: Parents = {}
    around: list[Task] = []
    for task, place in places.items():
        while around and not within(place, places[around[-1]]):
            around.pop()
        if around:
            parents[task] = around[-1]
        around.append(task)
    return parents


def _by_level(tasks: Tasks, column: str) -> Parents:
    table = tasks.table
    read = table.optional if column == "outline level" else table.peek
    own = tasks if table.has(column) else ()
    levels = {task: read(task.row, column, table.values.count) for task in own}
    known = {task: level for task, level in levels.items() if level is not None}
    return _nested(known, operator.gt)


def _by_number(tasks: Tasks, column: Column) -> Parents:
    """1.2 lies within 1, or 1.0. A number that several rows share names a group, not a row."""
    table = tasks.table
    if not any("." in text or "," in text for text in map(str, table.cells(column))):
        return {}
    texts = {task: table.peek(task.row, column, as_text) for task in tasks}
    numbers = {
        t: re.sub(r"(?:\.0)*\.?$", ".", text.replace(",", "."), count=1)
        for t, text in texts.items()
        if text
    }
    counts = Counter(numbers.values())
    parents = _nested(numbers, lambda own, outer: counts[outer] == 1 and own.startswith(outer))
    first, *others = tasks
    if parents and numbers.get(first) == "0." and _spans_all(first, others):
        return {task: parents.get(task, first) for task in others}
    return parents


def _spans_all(first: Task, others: list[Task]) -> bool:
    """MS Project numbers the whole project's summary 0, but so may a planner the first step."""
    linked = any(link.predecessor == first.id for task in others for link in task.links)
    longest = max(
        (t.length.periods for t in others if t.length and not t.length.elapsed), default=0
    )
    return not linked and first.length is not None and first.length.periods >= longest


def _by_indent(tasks: Tasks, column: int) -> Parents:
    grid = tasks.table.grid
    own = {
        task: grid.indents.get((task.row, column), 0) + _bullets(grid.rows[task.row].get(column))
        for task in tasks
    }
    if not any(own.values()):
        return {}
    return _nested(own, lambda indent, outer: indent > outer + 1)  # one space is a slip


def _bullets(label: Value | None) -> int:
    """Each mark before a label is a step of indentation."""
    marks = _BULLETS.match(label[:40]) if isinstance(label, str) else None
    return INDENT_STEP * len(marks[0].replace(" ", "")) if marks else 0


def _by_headings(tasks: Tasks, marked: set[Task]) -> Parents:
    """A heading lasts until the next. Several in a row open as many levels."""
    parents: Parents = {}
    around: list[Task] = []
    run: list[Task] = []
    for task in tasks:
        if task in marked or (not marked and _is_heading(tasks, task)):
            run.append(task)
            continue
        del around[max(len(around) - len(run), 0) :]
        for inner in (*run, task):
            if around:
                parents[inner] = around[-1]
            around.append(inner)
        around.pop()
        run = []
    parents = credible(tasks, parents, marked)
    for task in dict.fromkeys(parents.values()):
        if task not in marked and task.name and tasks.table.cell(task.row, tasks.id_column):
            words = "These rows have no duration, and are taken as headings"
            tasks.table.reading.findings.warn(words, str(task))
    return parents


def _is_heading(tasks: Tasks, task: Task) -> bool:
    if task.links or task.length or tasks.is_numbered_gap(task):
        return False
    table = tasks.table
    timing: list[Column] = [*tasks.timing] or ["planned start", "planned finish"]
    timed = any(table.cell(task.row, column) is not None for column in timing)
    assigned = has_demands(tasks, task) or table.filled(task.row, "resources")
    return not timed and not assigned and tasks.kind(task.row) != "milestone"
