"""Whether the rows that an inferred outline takes for summaries can be summaries."""

from collections.abc import Iterator

from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model.values import Number

Parents = dict[Task, Task]  # in the table's order, where a summary comes before what is in it


def credible(tasks: Tasks, parents: Parents, marked: set[Task]) -> Parents:
    """Without the parents that are work in their own right, unless they are `marked`."""
    if not parents:
        return {}
    findings = tasks.table.reading.findings
    longest, total = _spans(parents)
    working = {t for t in longest if len(t.rows) > 1 or has_demands(tasks, t)}
    working |= {t for t in longest if 0 < _periods(t) < longest[t]}
    working = working.union(_linked_within(tasks, parents)) - marked
    for task in (task for task in tasks if task in longest and task not in marked):
        if task in working:
            findings.warn(
                "These rows stand above others like summaries, but count as activities, since "
                "their links, demands or durations are not a summary's",
                str(task),
            )
        elif _periods(task) > total[task] and not tasks.table.has("planned start"):
            words = "These rows are taken as summaries, though they are longer than all within them"
            findings.warn(words, str(task))
    kept: Parents = {}
    for task, parent in parents.items():
        if outer := kept.get(parent) if parent in working else parent:
            kept[task] = outer
    return kept


def has_demands(tasks: Tasks, task: Task) -> bool:
    table = tasks.table
    return any(table.peek(task.row, c, table.values.count) for c in table.header.demands.values())


def _periods(task: Task) -> Number:
    return task.length.periods if task.length and not task.length.elapsed else 0


def _spans(parents: Parents) -> tuple[dict[Task, Number], dict[Task, Number]]:
    """For each parent: its longest part, and all of its parts and their lags in a row."""
    longest: dict[Task, Number] = dict.fromkeys(parents.values(), 0)
    total = dict(longest)
    for task, parent in reversed(parents.items()):
        own = _periods(task)
        longest[parent] = max(longest[parent], longest.get(task, 0), own * (len(task.rows) == 1))
        lag = max((link.lag for link in task.links), default=0)
        total[parent] += max(own, total.get(task, 0)) + max(lag, 0)
    return longest, total


def _linked_within(tasks: Tasks, parents: Parents) -> Iterator[Task]:
    place = {task: index for index, task in enumerate(tasks)}
    last = dict(place)  # of the rows within each
    for task, parent in reversed(parents.items()):
        last[parent] = max(last[parent], last[task])
    for task in tasks:
        for link in task.links:
            outer, inner = sorted((task, tasks.by_id[link.predecessor]), key=place.__getitem__)
            if place[outer] < place[inner] <= last[outer]:
                yield outer
