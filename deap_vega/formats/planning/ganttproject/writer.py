"""A GanttProject file with a schedule's dates, and the earliest starts that hold them."""

from deap_vega.formats.planning import undo
from deap_vega.formats.planning.ganttproject.plan import Plan, Task
from deap_vega.formats.planning.moves import moves
from deap_vega.formats.planning.xml_file import markup
from deap_vega.model import InputError, Project, Schedule

_WRITTEN = ("start", "duration", "thirdDate", "thirdDate-constraint")


def write(project: Project, schedule: Schedule) -> bytes:
    assert project.source is not None
    plan = Plan(project.source.data)
    driven = plan.driven()
    held = {id for id, move in moves(project, schedule).items() if move.held}
    column = plan.note_column or _free_column(plan)
    noted = False
    for task in plan.tasks.values():
        # Only a strong link or an earliest start of its own would pull a task back.
        hold = task.id in held and (task.id in driven or task.earliest_start is not None)
        noted |= _set(plan, task, _values(project, schedule, task, hold), column)
    if noted and not plan.note_column:
        _declare(plan, column)
    return plan.file.edited()


def _values(project: Project, schedule: Schedule, task: Task, hold: bool) -> dict[str, str]:
    """A duration follows the dates of a summary, and of work that a status date interrupts."""
    calendar, fields = project.clock.calendar, task.fields
    if missing := [leaf.id for leaf in task.leaves() if leaf.id not in schedule]:
        raise InputError(f"the file's task {missing[0]} is no longer in the project")
    placed = [schedule[leaf.id] for leaf in task.leaves()]
    start, finish = min(own.start for own in placed), max(own.finish for own in placed)
    values = {name: fields[name] for name in _WRITTEN}
    if start != calendar.start_period(fields.day("start")):
        values["start"] = calendar.day(start).isoformat()
    if task.children or finish > start:
        values["duration"] = str(-((start - finish) // 1))
    if hold and not project.activity(task.id).progress:
        values |= {"thirdDate": calendar.day(start).isoformat(), "thirdDate-constraint": "1"}
    return values


def _set(plan: Plan, task: Task, values: dict[str, str], column: str) -> bool:
    """Whether the task now has an undo note. A summary needs none."""
    file, element = plan.file, task.fields.element
    for name, value in values.items():
        if value != element.attributes.get(name, "").strip():
            file.set_attribute(element, name, value or None)
    pairs = {name: undo.Change(task.fields[name], value) for name, value in values.items()}
    changes = {name: pair for name, pair in pairs.items() if pair.old != pair.new}
    if task.children or not changes:
        if task.note:
            file.remove(task.note)
        return False
    if task.note:
        file.set_attribute(task.note, "value", undo.note(changes))
    else:
        attributes = {"taskproperty-id": column, "value": undo.note(changes)}
        file.append(element, markup("customproperty", attributes=attributes))
    return True


def _free_column(plan: Plan) -> str:
    taken = {column.attributes.get("id") for column in plan.columns}
    return next(id for n in range(len(taken) + 1) if (id := f"tpc{n}") not in taken)


def _declare(plan: Plan, column: str) -> None:
    attributes = {"id": column, "name": undo.TITLE, "type": "custom", "valuetype": "text"}
    declaration = markup("taskproperty", attributes=attributes)
    if columns := plan.task_list.find("taskproperties"):
        plan.file.append(columns, declaration)
    else:
        plan.file.insert_before(plan.task_list.children[0], markup("taskproperties", declaration))
