"""Takes out the tasks that are not planned: inactive ones, levels of effort, and stray text."""

from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.words import as_flag
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import Link

_LONGEST_LABEL = 20  # letters; a longer text alone in its row is a remark


def leave_out(tasks: Tasks) -> None:
    table, findings = tasks.table, tasks.table.reading.findings
    inactive: set[str] = set()
    gone: set[str] = set()
    linked = {link.predecessor for task in tasks for link in task.links}
    for task in tasks:
        if _is_inactive(tasks, task) or (task.parent and task.parent.id in inactive):
            inactive.add(task.id)
            findings.leave_out("inactive rows", str(task))
        elif tasks.kind(task.row) == "level of effort":
            gone.add(task.id)
            findings.warn("Activities that only span others are left out", str(task))
        elif not (task.is_phase or task.links or task.id in linked) and _is_blank(tasks, task):
            gone.add(task.id)
            findings.leave_out(f"rows of {table.grid.label}", str(task.row))
            remark = len(str(task)) > _LONGEST_LABEL and len(table.grid.rows[task.row]) == 1
            if not remark and not tasks.is_numbered_gap(task):
                findings.warn("These rows have no duration, and are left out", str(task))
    if inactive or gone:
        _remove(tasks, inactive | _emptied(tasks, inactive | gone), gone)


def _is_inactive(tasks: Tasks, task: Task) -> bool:
    table = tasks.table
    return (
        table.optional(task.row, "active", as_flag) is False
        or bool(table.optional(task.row, "inactive", as_flag))
        or vocabulary.meaning("statuses", table.cell(task.row, "status")) == "cancelled"
    )


def _is_blank(tasks: Tasks, task: Task) -> bool:
    """Whether a row has a label, and nothing that says how long it takes or what it needs."""
    table = tasks.table
    if task.length is not None or len(task.rows) > 1:
        return False
    dates = map(table.column, ("planned start", "planned finish"))
    own = (*tasks.timing, *table.header.demands.values(), *dates)
    milestone = tasks.kind(task.row) == "milestone"
    return not milestone and all(table.cell(task.row, column) is None for column in own)


def _emptied(tasks: Tasks, absent: set[str]) -> set[str]:
    """The phases that have nothing left in them."""
    filled: set[Task] = set()
    for task in (task for task in tasks if not task.is_phase and task.id not in absent):
        outer = task.parent
        while outer and outer not in filled:
            filled.add(outer)
            outer = outer.parent
    return {task.id for task in tasks if task.is_phase and task not in filled}


def _remove(tasks: Tasks, inactive: set[str], gone: set[str]) -> None:
    """What followed an inactive task follows its predecessors instead, as in MS Project."""
    kept = [task for task in tasks if task.id not in inactive and task.id not in gone]
    for task in kept:
        links, seen = [], set()
        waiting = task.links[::-1]
        while waiting:
            link = waiting.pop()
            if link.predecessor in inactive and link not in seen:
                seen.add(link)
                before = reversed(tasks.by_id[link.predecessor].links)
                waiting += (Link(k.predecessor, k.kind[0] + link.kind[1]) for k in before)
            elif link.predecessor not in inactive and link.predecessor not in gone:
                links.append(link)
        if any(link not in task.links for link in links):
            words = "These follow an inactive row, and wait for its predecessors instead"
            tasks.table.reading.findings.warn(words, str(task))
        task.links = links
    tasks.by_id = {task.id: task for task in kept}
