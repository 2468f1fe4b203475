"""A GanttProject file in its own terms, as the reader and the writer see it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from deap_vega.formats.files import quote
from deap_vega.formats.planning import undo
from deap_vega.formats.planning.xml_file import Element, XmlFile
from deap_vega.model import InputError
from deap_vega.model.values import exact

_DAY = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)|(\d\d?)/(\d\d?)/(\d{4})", re.ASCII)  # old files: d/m/y
_YEARS = range(1900, 9000)
_LARGEST = 10**12


class Fields:
    """An element's attributes, with errors that say whose they are."""

    def __init__(self, file: XmlFile, element: Element, who: str) -> None:
        self._file, self.element, self._who = file, element, who
        self.values = dict(element.attributes)

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "").strip()

    def number(self, name: str, default: int = 0, *, signed: bool = False) -> Fraction:
        try:
            return Fraction(exact(self[name] or default, name, _LARGEST, -_LARGEST * signed))
        except InputError as error:
            raise self.fault(str(error)) from None

    def whole(self, name: str, most: int, *, signed: bool = False) -> int:
        number = self.number(name, signed=signed)
        if number.denominator > 1 or abs(number) > most:
            raise self.fault(
                f"{name} must be a whole number up to {most:,}, not {quote(self[name])}"
            )
        return int(number)

    def day(self, name: str) -> date:
        if match := _DAY.fullmatch(self[name]):
            year, month, day = map(int, match.group(1, 2, 3) if match[1] else match.group(6, 5, 4))
            with suppress(ValueError):
                if year in _YEARS:
                    return date(year, month, day)
        raise self.fault(f"{name} must be a date like 2030-01-31, not {quote(self[name])}")

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self._file.line(self.element)} ({self._who}): {cause}")


@dataclass
class Task:
    """`fields` are as they were before any schedule of ours. `note` is where that is kept."""

    id: str
    fields: Fields
    parent: "Task | None"
    note: Element | None
    children: list["Task"] = field(default_factory=list)

    @property
    def label(self) -> str:
        return f"{self.id} ({self.fields['name']})" if self.fields["name"] else self.id

    @property
    def earliest_start(self) -> date | None:
        """A date stays in the file while its switch is off."""
        active = self.fields["thirdDate-constraint"] == "1" and self.fields["thirdDate"]
        return self.fields.day("thirdDate") if active else None

    def leaves(self) -> Iterator["Task"]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.leaves()


class Plan:
    def __init__(self, data: bytes) -> None:
        self.file = XmlFile(data)
        self.root = self.file.root
        if self.root.tag != "project" or (tasks := self.root.find("tasks")) is None:
            raise InputError("this is not a GanttProject file: it has no <project> with <tasks>")
        self.task_list = tasks
        self.columns = list(tasks.all("taskproperties", "taskproperty"))
        ours = (c.attributes for c in self.columns if c.attributes.get("name") == undo.TITLE)
        self.note_column = next((own.get("id") for own in ours), None)
        self.tasks: dict[str, Task] = {}
        for element in tasks.all("task"):
            self._add(element, None)

    def fields(self, *path: str) -> Iterator[Fields]:
        return (Fields(self.file, element, element.tag) for element in self.root.all(*path))

    def links(self, task: Task) -> Iterator[Fields]:
        """Those that leave a task: each names its successor."""
        who = f"a link from task {task.id}"
        return (Fields(self.file, element, who) for element in task.fields.element.all("depend"))

    def driven(self) -> set[str]:
        """The tasks that a strong link pulls forward. All others stay where they are put."""
        links = (link for task in self.tasks.values() for link in self.links(task))
        return {link["id"] for link in links if link["hardness"].lower() != "rubber"}

    def _add(self, element: Element, parent: Task | None) -> Task:
        id = element.attributes.get("id", "").strip()
        fields = Fields(self.file, element, f"task {quote(element.attributes.get('name', id))}")
        if not id or id in self.tasks:
            raise fields.fault(f"another task has the same id, {id}" if id else "it has no id")
        values = element.all("customproperty") if self.note_column else ()
        ours = (one for one in values if one.attributes.get("taskproperty-id") == self.note_column)
        task = self.tasks[id] = Task(id, fields, parent, next(ours, None))
        _undo(task)
        task.children = [self._add(child, task) for child in element.all("task")]
        return task


def _undo(task: Task) -> None:
    """An earliest start is undone with its switch or not at all. Work that has begun stays."""
    text = task.note.attributes.get("value", "") if task.note else ""
    changes, fields = undo.changes_in(text) or {}, task.fields
    edited = {name for name, change in changes.items() if fields[name] != change.new}
    if "thirdDate" in edited or "thirdDate-constraint" in edited:
        edited |= {"thirdDate", "thirdDate-constraint"}
    if not task.fields.element.find("task") and fields.number("complete") > 0:
        edited.add("start")
    fields.values |= {name: change.old for name, change in changes.items() if name not in edited}
