"""A task's links, and the dates that stand in for links which the model cannot follow."""

from collections.abc import Iterator
from datetime import datetime
from fractions import Fraction

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import finish_after
from deap_vega.formats.planning.msproject.calendars import Calendars
from deap_vega.formats.planning.msproject.outline import Outline, Task
from deap_vega.formats.planning.msproject.records import LINK_TYPES, TENTH, Record, to_tenths
from deap_vega.formats.planning.msproject.timing import own_calendar
from deap_vega.model import InputError, Link
from deap_vega.model.shifts import DAY
from deap_vega.model.values import ratio
from deap_vega.model.work_calendar import ALWAYS

_PERCENT = (19, 20)


class Links:
    """`floors` are the earliest starts that stand in for links.

    `bridged` tasks follow a link across inactive ones, as MS Project does since 2013 only.
    """

    def __init__(
        self, outline: Outline, calendars: Calendars, period: int, findings: Findings
    ) -> None:
        self._outline, self._calendars = outline, calendars
        self._period, self._findings = period, findings
        self.floors: dict[Task, datetime] = {}
        self.bridged: set[Task] = set()
        self.of = {task: list(self._links(task)) for task in outline.tasks.values()}

    def _links(self, task: Task) -> Iterator[Link]:
        for record in task.parts("PredecessorLink"):
            uid = record.whole("PredecessorUID", -1)
            before = self._outline.tasks.get(uid)
            if before and (before.flag("ExternalTask") or not record.flag("CrossProject")):
                link = self._link(record, before, task)
                yield link
                self._follow_manual_summary(link, before, task)
            elif uid in self._outline.inactive:
                yield from self._bridges(record, task)
            else:
                self._findings.warn(
                    "These tasks have a link from a task or a project that is not in the file, "
                    "and start no earlier than the file says",
                    task.title,
                )
                self._hold(task, task.start)

    def _link(self, record: Record, before: Task, task: Task) -> Link:
        kind = LINK_TYPES[record.whole("Type", 1, range(4))]
        lag, elapsed = record.number("LinkLag"), record.elapsed("LagFormat")
        seconds = lag * TENTH
        if record.whole("LagFormat") % 32 in _PERCENT:
            seconds = Fraction(lag * (before.seconds("Duration") or 0), 100)
            elapsed = elapsed or before.elapsed("DurationFormat")
        seconds = to_tenths(seconds)
        own = own_calendar(task, self._calendars, self._findings) if seconds else None
        try:
            return Link(
                before.id,
                kind,
                ratio(seconds, DAY if elapsed else self._period),
                elapsed=elapsed,
                calendar=None if own == self._calendars.project else own,
            )
        except InputError as error:
            raise error.within(task.label) from None

    def _follow_manual_summary(self, link: Link, before: Task, task: Task) -> None:
        """Its finish is typed, and may lie after that of its last task."""
        if before.children and before.flag("Manual") and before.finish and link.kind == "FS":
            calendar = ALWAYS if link.elapsed else link.calendar or self._calendars.project
            lag = link.lag * (DAY if link.elapsed else self._period)
            self._hold(task, finish_after(calendar, before.finish, lag))

    def _bridges(self, record: Record, task: Task) -> Iterator[Link]:
        """From what comes before a chain of inactive tasks, if the file's dates keep that order."""
        waiting, seen = [record], set()
        while waiting:
            link = waiting.pop()
            uid = link.whole("PredecessorUID", -1)
            if uid in seen or LINK_TYPES[link.whole("Type", 1, range(4))] != "FS":
                continue
            seen.add(uid)
            if uid in self._outline.inactive:
                waiting += self._outline.inactive[uid].parts("PredecessorLink")
            elif (before := self._outline.tasks.get(uid)) and _precedes(before, task):
                self.bridged.add(task)
                yield Link(before.id)

    def _hold(self, task: Task, floor: datetime | None) -> None:
        if floor is not None:
            self.floors[task] = max(floor, self.floors.get(task, floor))


def _precedes(before: Task, task: Task) -> bool:
    return bool(before.finish and task.start and before.finish <= task.start and before is not task)
