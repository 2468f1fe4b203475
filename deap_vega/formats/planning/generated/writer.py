"""A schedule as a new file, in which links and constraints keep every task at its dates."""

from collections.abc import Iterator
from datetime import datetime

from deap_vega.analysis.critical_path import with_phases
from deap_vega.analysis.outline_order import outline_order
from deap_vega.formats.planning.calendars import between
from deap_vega.formats.planning.generated.calendars import CalendarList, time_of_day
from deap_vega.formats.planning.generated.elements import fields, group
from deap_vega.formats.planning.generated.resources import resource_list
from deap_vega.formats.planning.generated.tasks import DAYS, ELAPSED_DAYS, Row
from deap_vega.formats.planning.msproject.holds import microsoft_moves
from deap_vega.formats.planning.msproject.records import LINK_TYPES, TENTH, duration_field
from deap_vega.formats.planning.xml_file import markup
from deap_vega.model import Activity, Link, Phase, Project, Schedule
from deap_vega.model.shifts import DAY
from deap_vega.model.values import Number
from deap_vega.model.work_calendar import usual_day

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
_NAMESPACE = {"xmlns": "http://schemas.microsoft.com/project"}
_TEXT_1 = 188743731  # the field that keeps each activity's own id


def write(project: Project, schedule: Schedule) -> bytes:
    return _Document(project, schedule).text().encode()


class _Document:
    def __init__(self, project: Project, schedule: Schedule) -> None:
        self._project, self._schedule, self._clock = project, schedule, project.clock
        moves = microsoft_moves(project, schedule)
        self._rows = {
            p.id: Row(project, p, mode, moves.get(p.id)) for p, mode in schedule.modes(project)
        }
        self._spans = with_phases(project, schedule.spans(project))
        self._order = list(outline_order(project))
        self._uids = {part.id: uid for uid, (part, _) in enumerate(self._order, 1)}
        self._calendars = CalendarList(self._clock.calendar)
        self._doubtful: set[str] = set()

    def text(self) -> str:
        tasks = group("Tasks", [self._task(part, depth + 1) for part, depth in self._order])
        resources = resource_list(self._project, self._schedule, self._calendars)
        own_id = fields(FieldID=_TEXT_1, FieldName="Text1", Alias="Activity id")
        parts = (
            self._settings(),
            group("ExtendedAttributes", [markup("ExtendedAttribute", own_id)]),
            self._calendars.markup(),
            tasks,
            resources,
            group("Assignments", self._assignments()),
        )
        body = "".join(f"\n{part}" for part in parts if part) + "\n"
        return f"{_DECLARATION}\n{markup('Project', body, _NAMESPACE)}\n"

    def _settings(self) -> str:
        calendar, rows = self._clock.calendar, self._rows.values()
        day = usual_day(calendar.week)
        return fields(
            SaveVersion=14,
            Title=self._project.name or None,
            ScheduleFromStart=True,
            StartDate=self._clock.start_time(0),
            FinishDate=max(row.finish for row in rows),
            CalendarUID=1,
            DefaultStartTime=time_of_day(day[0][0]),
            DefaultFinishTime=time_of_day(day[-1][1]),
            MinutesPerDay=max(self._clock.seconds // 60, 1),
            MinutesPerWeek=calendar.week_seconds // 60,
            DaysPerMonth=20,
            DurationFormat=DAYS,
            StatusDate=self._status(),
            NewTasksAreManual=False,
            ProjectExternallyEdited=False,  # or MS Project works the durations out anew
        )

    def _status(self) -> datetime | None:
        time = self._project.status_time
        return self._clock.finish_time(time) if time else None

    def _task(self, part: Activity | Phase, level: int) -> str:
        uid, row = self._uids[part.id], self._rows.get(part.id)
        links = "".join(self._links(part, row))
        head = fields(UID=uid, ID=uid, Name=part.name or part.id, Active=True, Manual=False)
        head += fields(Type=row is None or row.fixed_duration, IsNull=False, OutlineLevel=level)
        if row is None:
            body = self._summary(part.id)
        else:
            around = (part, *self._project.outline.around(part))
            doubtful = any(one.id in self._doubtful for one in around)
            calendar = self._calendars.uid(row.calendar) if row.needs_calendar else -1
            body = fields(**row.fields(calendar, doubtful))
        own_id = markup("ExtendedAttribute", fields(FieldID=_TEXT_1, Value=part.id))
        return markup("Task", head + fields(Priority=500) + body + links + own_id)

    def _summary(self, id: str) -> str:
        rows = [self._rows[member.id] for member in self._project.outline.members[id]]
        start, finish = min(row.start for row in rows), max(row.finish for row in rows)
        duration = duration_field(between(self._clock.calendar, start, finish))
        return fields(
            Start=start, Finish=finish, Duration=duration, DurationFormat=DAYS, Summary=True
        )

    def _links(self, part: Activity | Phase, row: Row | None) -> Iterator[str]:
        """MS Project allows one link between two tasks. A constraint makes up for any other."""
        seen = set()
        for link in part.predecessors:
            if (link.to_finish or link.lag < 0) and self._starts_at_once(row):
                self._doubtful.add(part.id)  # MS Project lets a link precede the project's start
            if link.predecessor in seen:
                self._doubtful.add(part.id)
                continue
            seen.add(link.predecessor)
            yield markup(
                "PredecessorLink",
                fields(
                    PredecessorUID=self._uids[link.predecessor],
                    Type=LINK_TYPES.index(link.kind),
                    LinkLag=self._lag(part, link, row) // TENTH,
                    LagFormat=ELAPSED_DAYS if link.elapsed else DAYS,
                ),
            )

    def _starts_at_once(self, row: Row | None) -> bool:
        """Any of a phase's activities might."""
        return row is None or not between(row.calendar, self._clock.start_time(0), row.start)

    def _lag(self, part: Activity | Phase, link: Link, row: Row | None) -> Number:
        """In seconds of the successor's calendar, where MS Project counts it."""
        clock = self._clock
        theirs = row.calendar if row and row.needs_calendar else clock.calendar
        if link.calendar and not link.lag:  # it waits for that calendar, as no link there can
            self._doubtful.add(part.id)
        if link.elapsed or not link.lag or theirs == (link.calendar or clock.calendar):
            return link.lag * (DAY if link.elapsed else clock.seconds)
        self._doubtful.add(part.id)
        span = self._spans[link.predecessor]
        source = span.start if link.from_start else span.finish
        first = clock.start_time(source) if link.from_start else clock.finish_time(source)
        return between(theirs, first, clock.finish_time(clock.after_lag(link, source)))

    def _assignments(self) -> Iterator[str]:
        resources = {own.name: uid for uid, own in enumerate(self._project.resources, 1)}
        pairs = ((id, own) for id, row in self._rows.items() for own in row.assignments(resources))
        for uid, (id, own) in enumerate(pairs, 1):
            yield markup("Assignment", fields(UID=uid, TaskUID=self._uids[id]) + own)
