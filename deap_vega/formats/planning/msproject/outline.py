"""A file's tasks as a tree, with whatever an earlier schedule of ours replaced put back."""

from collections.abc import Iterator
from datetime import datetime

from deap_vega.formats.planning import undo
from deap_vega.formats.planning.msproject.records import Record
from deap_vega.formats.planning.xml_file import Element
from deap_vega.model import InputError

_DEEPEST = 200
# Fields that are put back together or not at all.
_HOLDS = (("ConstraintType", "ConstraintDate"), ("Deadline",), ("LevelingDelay",))
_DATES = ("Start", "Finish", "Resume")
_NEVER_DELAY = 1000


class Task(Record):
    """Its `fields` are the planner's own. `stored` has them as they are in the file."""

    def __init__(self, element: Element) -> None:
        super().__init__(element, "")
        self.name, self.id = self.text("Name"), self.text("ID") or self.text("UID")
        self.label = f"task {self.title}"
        self.uid = self.whole("UID", -1)
        self.stored = Record(element, self.label)
        self.parent: Task | None = None
        self.children: list[Task] = []
        self.note: Record | None = None
        for attribute in self.parts("ExtendedAttribute"):
            if (changes := undo.changes_in(attribute.text("Value"))) is not None:
                self.note = attribute
                self._undo(changes)

    @property
    def title(self) -> str:
        return f"{self.id} ({self.name[:60]})" if self.name else self.id

    @property
    def phase(self) -> str | None:
        return self.parent.id if self.parent else None

    @property
    def start(self) -> datetime | None:
        return self.moment("Start")

    @property
    def finish(self) -> datetime | None:
        return self.moment("Finish")

    @property
    def constraint(self) -> int:
        return self.whole("ConstraintType", 0, range(8))

    @property
    def started(self) -> bool:
        """Some tools give a percentage and no actual dates."""
        reported = self.number("PercentComplete") > 0 and self.start
        return bool(self.moment("ActualStart") or self.moment("ActualFinish") or reported)

    @property
    def stays_put(self) -> bool:
        return self.flag("Manual") or self.number("Priority") >= _NEVER_DELAY

    def lineage(self) -> Iterator["Task"]:
        """Itself and the summaries around it."""
        task: Task | None = self
        while task is not None:
            yield task
            task = task.parent

    def _undo(self, changes: dict[str, undo.Change]) -> None:
        """Dates stay if the planner has since begun the task there, or fixed it there."""
        begun = self.started and "Resume" not in changes
        stays = (begun or (self.stays_put and not self.started)) and not self.flag("Summary")
        for group in _HOLDS if stays else (*_HOLDS, _DATES):
            own = {tag: changes[tag] for tag in group if tag in changes}
            if all(self.text(tag) == change.new for tag, change in own.items()):
                self.fields |= {tag: change.old for tag, change in own.items()}


class Outline:
    """`tasks` are the active ones by UID, in order. `top` stands for the whole project."""

    def __init__(self, project: Record) -> None:
        every = (Task(element) for element in project.element.all("Tasks", "Task"))
        rows = [task for task in every if not task.flag("IsNull")]
        if all(task.text("ID") for task in rows):
            rows.sort(key=lambda task: task.whole("ID"))
        _identify(rows)
        whole = rows and rows[0].uid == 0 and not rows[0].whole("OutlineLevel")
        self.top = rows.pop(0) if whole else None
        _nest(rows)
        active: set[Task] = set()
        for task in rows:
            if not task.children and task.flag("Active", True):
                active.update(task.lineage())
        self.tasks = {task.uid: task for task in rows if task in active}
        self.inactive = {task.uid: task for task in rows if task not in active}
        for task in self.tasks.values():
            task.children = [child for child in task.children if child in active]
        self.leaves = [task for task in self.tasks.values() if not task.children]
        self.summaries = [task for task in self.tasks.values() if task.children]


def _identify(rows: list[Task]) -> None:
    """A task's id is its row number, which planners see, unless those are not unique."""
    seen: dict[int, Task] = {}
    for task in rows:
        if not task.text("UID"):
            raise InputError(f"{task.label} has no UID")
        if seen.setdefault(task.uid, task) is not task:
            raise InputError(f"{seen[task.uid].label} and {task.label} have the same UID")
    if len({task.id for task in rows}) < len(rows):
        for task in rows:
            task.id = str(task.uid)


def _nest(rows: list[Task]) -> None:
    stack: list[tuple[int, Task]] = []
    for task in rows:
        level = task.whole("OutlineLevel", 1, range(_DEEPEST + 1))
        while stack and stack[-1][0] >= level:
            stack.pop()
        if stack:
            task.parent = stack[-1][1]
            task.parent.children.append(task)
        stack.append((level, task))
