"""Setting fields in place, in the order that MS Project's schema demands."""

from collections.abc import Mapping, Sequence

from deap_vega.formats.planning import undo
from deap_vega.formats.planning.msproject.outline import Task
from deap_vega.formats.planning.msproject.records import Record
from deap_vega.formats.planning.xml_file import Element, XmlFile, escape, markup

# The schema's order, from the first field that may have to be added.
_TASK_ORDER = """
    Start Finish Duration DurationFormat Work Stop Resume ResumeValid EffortDriven Recurring
    OverAllocated Estimated Milestone Summary DisplayAsSummary Critical IsSubproject
    IsSubprojectReadOnly SubprojectName ExternalTask ExternalTaskProject EarlyStart EarlyFinish
    LateStart LateFinish StartVariance FinishVariance WorkVariance FreeSlack TotalSlack StartSlack
    FinishSlack FixedCost FixedCostAccrual PercentComplete PercentWorkComplete Cost OvertimeCost
    OvertimeWork ActualStart ActualFinish ActualDuration ActualCost ActualOvertimeCost ActualWork
    ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork
    RemainingOvertimeCost RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate
    Deadline LevelAssignments LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart
    PreLeveledFinish Hyperlink HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes
    HideBar Rollup BCWS BCWP PhysicalPercentComplete EarnedValueMethod PredecessorLink
    ActualWorkProtected ActualOvertimeWorkProtected ExtendedAttribute Baseline OutlineCode
    IsPublished StatusManager CommitmentStart CommitmentFinish CommitmentType TimephasedData
""".split()  # noqa: SIM905
_PROJECT_ORDER = ("ExtendedAttributes", "Calendars", "Tasks")
# The ids of a task's fields Text1 to Text30.
_TEXT_FIELDS = (
    *range(188743731, 188743747, 3),
    *range(188743747, 188743751),
    *range(188743997, 188744017),
)


def note_field(project: Record) -> int | None:
    """The text field that holds our notes, or else the last that is free."""
    defined = list(project.parts("ExtendedAttributes", "ExtendedAttribute"))
    filled = project.parts("Tasks", "Task", "ExtendedAttribute")
    foreign = [own for own in filled if undo.changes_in(own.text("Value")) is None]
    foreign += [own for own in defined if own.text("Alias") != undo.TITLE]
    taken = {own.text("FieldID") for own in foreign}
    ours = {own.text("FieldID") for own in defined}
    free = [field for field in reversed(_TEXT_FIELDS) if str(field) not in taken]
    return max(free, key=lambda field: str(field) in ours, default=None)


class Editor:
    def __init__(self, file: XmlFile, project: Record) -> None:
        self.file, self._project = file, project
        self._field, self._noted = note_field(project), False

    def update(self, record: Record, values: Mapping[str, str]) -> None:
        """Change those of these fields that it has."""
        for tag, value in values.items():
            if (element := record.element.find(tag)) and element.text.strip() != value:
                self.file.set_text(element, value)

    def set_task(self, task: Task, values: Mapping[str, str], noted: bool = True) -> None:
        """Make it the planner's own but for these values, and note what they replace."""
        wanted = task.fields | dict(values)
        changed = [tag for tag, value in wanted.items() if value != task.stored.text(tag)]
        for tag in sorted(changed, key=_TASK_ORDER.index):
            if (element := task.element.find(tag)) is None:
                self._add(task.element, tag, escape(wanted[tag]), _TASK_ORDER)
            elif wanted[tag]:
                self.file.set_text(element, wanted[tag])
            else:
                self.file.remove(element)
        changes = {tag: undo.Change(task.text(tag), new) for tag, new in values.items()}
        changes = {tag: own for tag, own in changes.items() if noted and own.old != own.new}
        self._note(task, undo.note(changes) if changes else None)

    def finish(self) -> bytes:
        defined = self._project.parts("ExtendedAttributes", "ExtendedAttribute")
        if (
            self._noted
            and self._field
            and all(d.text("FieldID") != str(self._field) for d in defined)
        ):
            name = f"Text{_TEXT_FIELDS.index(self._field) + 1}"
            fields = self._fields(FieldID=str(self._field), FieldName=name, Alias=undo.TITLE)
            definition = self._markup("ExtendedAttribute", fields)
            if (holder := self.file.root.find("ExtendedAttributes")) is None:
                self._add(self.file.root, "ExtendedAttributes", definition, _PROJECT_ORDER)
            else:
                self.file.append(holder, definition)
        return self.file.edited()

    def _note(self, task: Task, note: str | None) -> None:
        if task.note and note:
            self.update(task.note, {"Value": note})
        elif task.note:
            self.file.remove(task.note.element)
        elif note and self._field:
            fields = self._fields(FieldID=str(self._field), Value=note)
            self._add(task.element, "ExtendedAttribute", fields, _TASK_ORDER)
            self._noted = True

    def _add(self, parent: Element, tag: str, content: str, order: Sequence[str]) -> None:
        later = order[order.index(tag) + 1 :]
        if following := next((child for child in parent.children if child.tag in later), None):
            self.file.insert_before(following, self._markup(tag, content))
        else:
            self.file.append(parent, self._markup(tag, content))

    def _fields(self, **values: str) -> str:
        return "".join(self._markup(tag, escape(value)) for tag, value in values.items())

    def _markup(self, tag: str, content: str) -> str:
        return markup(self.file.prefix + tag, content)
