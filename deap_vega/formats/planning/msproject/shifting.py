"""Moving a task's assignments and their timephased work along with it."""

from datetime import datetime
from typing import NamedTuple

from deap_vega.formats.planning.calendars import between, finish_after, start_after
from deap_vega.formats.planning.msproject.assignments import Assignment
from deap_vega.formats.planning.msproject.editing import Editor
from deap_vega.formats.planning.msproject.records import moment_field
from deap_vega.model import WorkCalendar


class Shift(NamedTuple):
    """Remaining work that began at `old` now lies from `new` to `finish`, in the same shape."""

    calendar: WorkCalendar
    old: datetime
    new: datetime
    finish: datetime

    def span(self, start: datetime, finish: datetime) -> tuple[datetime, datetime]:
        before, after = (max(between(self.calendar, self.old, t), 0) for t in (start, finish))
        last = min(finish_after(self.calendar, self.new, after), self.finish)
        return min(start_after(self.calendar, self.new, before), last), last


def move_assignment(editor: Editor, assignment: Assignment, shift: Shift) -> None:
    """Actual work and baselines stay where they are."""
    if assignment.moment("ActualFinish"):
        return
    first, last = shift.span(assignment.start or shift.old, assignment.finish or shift.old)
    values = {"Finish": last}
    if assignment.task.started and first <= shift.span(shift.old, shift.old)[0]:
        values["Resume"] = shift.new
    if not (assignment.task.started and (assignment.start or shift.old) < shift.old):
        values |= dict.fromkeys(("Start", "Stop", "Resume"), first)
    editor.update(assignment, {tag: moment_field(moment) for tag, moment in values.items()})
    if not drop_stale_work(editor, assignment, shift.calendar):
        _move_work(editor, assignment, shift)


def drop_stale_work(editor: Editor, assignment: Assignment, calendar: WorkCalendar) -> bool:
    """It would put the work where no room was made for it. MS Project spreads the work anew."""
    if stale := assignment.has_stale_stretches(calendar):
        for stretch in assignment.stretches:
            editor.file.remove(stretch.record.element)
    return stale


def stretch_assignment(
    editor: Editor, assignment: Assignment, start: datetime, finish: datetime
) -> None:
    """One on a summary lasts as long as that does."""
    begins = () if assignment.task.started else ("Start", "Stop", "Resume")
    values = dict.fromkeys(begins, moment_field(start)) | {"Finish": moment_field(finish)}
    editor.update(assignment, values)
    for stretch in assignment.stretches:
        editor.file.remove(stretch.record.element)


def _move_work(editor: Editor, assignment: Assignment, shift: Shift) -> None:
    for record, start, finish, work in assignment.stretches:
        first, last = shift.span(start, finish)
        if first < last or work:
            editor.update(record, {"Start": moment_field(first), "Finish": moment_field(last)})
        else:  # it only marked a day off
            editor.file.remove(record.element)
