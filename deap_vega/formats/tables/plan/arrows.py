"""Arrow networks: an activity follows those that end at the node where it begins."""

import re
from collections import defaultdict
from collections.abc import Iterator

from deap_vega.formats.tables.cells.words import as_id
from deap_vega.formats.tables.plan.tasks import Task, Tasks

_ENDS = ("from node", "to node")
_ARROW = re.compile(r"\(?(\d+|[A-Za-z]) ?(?:[-–—,→]|->|to) ?(\d+|[A-Za-z])\)?")
Nodes = dict[Task, tuple[str, str]]


def arrow_links(tasks: Tasks, linked: bool) -> Iterator[tuple[Task, Task]]:
    """Pairs of predecessor and successor. Ids like 1-2 are arrows unless the table is `linked`."""
    if all(map(tasks.table.has, _ENDS)):
        nodes = _from_columns(tasks)
    else:
        tasks.table.drop(*_ENDS, harmless=False)
        nodes = {} if linked else _from_labels(tasks)
    arriving = defaultdict(list)
    for task, (_, head) in nodes.items():
        arriving[head].append(task)
    for task, (tail, _) in nodes.items():
        yield from ((before, task) for before in arriving[tail])


def _from_columns(tasks: Tasks) -> Nodes:
    nodes = {}
    for task in tasks:
        tail, head = (tasks.table.optional(task.row, end, as_id) for end in _ENDS)
        if tail and head:
            nodes[task] = (tail, head)
        elif tail or head:
            tasks.table.fault(task.row, _ENDS[bool(tail)], "an arrow has two nodes")
    return nodes


def _from_labels(tasks: Tasks) -> Nodes:
    """Only if every task is labelled like an arrow, and some arrows meet."""
    for labels in ([task.id for task in tasks], [task.name for task in tasks]):
        found = zip(tasks, map(_ARROW.fullmatch, labels), strict=True)
        nodes = {task: (match[1], match[2]) for task, match in found if match}
        tails, heads = ({own[end] for own in nodes.values()} for end in (0, 1))
        if len(nodes) == len(labels) and tails & heads and all(a != b for a, b in nodes.values()):
            return nodes
    return {}
