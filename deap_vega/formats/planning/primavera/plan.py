"""One project of an XER file in Primavera's own terms, as the reader and the writer see it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import NO_WORKING_TIME, after
from deap_vega.formats.planning.primavera import constraints
from deap_vega.formats.planning.primavera.calendars import Calendars
from deap_vega.formats.planning.primavera.names import Names
from deap_vega.formats.planning.primavera.notes import Notes
from deap_vega.formats.planning.primavera.tables import Row, Tables
from deap_vega.formats.planning.rulings import periods, unique_names
from deap_vega.model import WorkCalendar
from deap_vega.model.shifts import HOUR, length
from deap_vega.model.values import Number, ratio
from deap_vega.model.work_calendar import usual_day

START_MILESTONE, FINISH_MILESTONE = "TT_Mile", "TT_FinMile"
DERIVED = ("TT_LOE", "TT_WBS")  # these take their dates from other activities
_KINDS = ("", "TT_Task", "TT_Rsrc", START_MILESTONE, FINISH_MILESTONE, *DERIVED)
_LONGEST_HOURS = 10**6


class Bounds(NamedTuple):
    """What constraints ask of the remaining work."""

    earliest_starts: list[datetime]
    dues: list[datetime]
    pinned: datetime | None


@dataclass
class Task:
    """An activity, whose `remaining` seconds are worked in `calendar`."""

    row: Row
    id: str
    calendar: WorkCalendar
    remaining: int
    actual_start: datetime | None
    actual_finish: datetime | None

    @property
    def under_way(self) -> bool:
        return self.actual_start is not None and self.actual_finish is None

    @cached_property
    def bounds(self) -> Bounds:
        """Once it has started, only the constraints on its finish count."""
        starts, dues, pinned = [], [], None
        for kind, date in constraints.dated(self.row):
            on_start = kind in constraints.ON_START
            if self.actual_finish or (self.actual_start and on_start):
                continue
            start = date if on_start else after(self.calendar, date, -self.remaining)
            if kind in constraints.NOT_BEFORE:
                starts.append(start)
            if kind in constraints.MANDATORY and not self.actual_start:
                pinned = start
            elif kind in (*constraints.NOT_AFTER, *constraints.MANDATORY):
                dues.append(after(self.calendar, date, self.remaining) if on_start else date)
        return Bounds(starts, dues, pinned)


class Plan:
    """Reading it puts back the constraints that an earlier schedule replaced."""

    def __init__(self, tables: Tables, project: Row, names: Names, findings: Findings) -> None:
        self.tables, self.project, self.names, self.findings = tables, project, names, findings
        self.calendars, self.notes = Calendars(tables["CALENDAR"]), Notes(tables)
        self.rows = _by_id(self.own("TASK"), "task_id")
        self.resources = _by_id(tables["RSRC"], "rsrc_id")
        self.ids = unique_names(
            {k: names(r["task_code"]) for k, r in self.rows.items()}, "Activity"
        )
        self.assignments = self.by_task("TASKRSRC")
        self.calendar = self._project_calendar()
        self.tasks = {
            key: self._task(row)
            for key, row in self.rows.items()
            if row["task_type"] not in DERIVED
        }

    def own(self, table: str) -> list[Row]:
        return [row for row in self.tables[table] if row["proj_id"] == self.project["proj_id"]]

    def by_task(self, table: str) -> dict[str, list[Row]]:
        rows = defaultdict(list)
        for row in self.tables[table]:
            rows[row["task_id"]].append(row)
        return rows

    def option(self, name: str, default: str) -> str:
        """A scheduling option, or Primavera's default if the file does not have it."""
        return next((row[name] for row in self._options if row[name]), default)

    @cached_property
    def period_seconds(self) -> int:
        """The day in which the planner sees durations."""
        row = self.calendars.rows.get(self.project["clndr_id"])
        minutes = round(row.number("day_hr_cnt") * 60) if row else 0
        return minutes * 60 if 0 < minutes <= 24 * 60 else length(usual_day(self.calendar.week))

    def periods(self, seconds: Number) -> Number:
        return ratio(seconds, self.period_seconds)

    def calendar_of(self, row: Row) -> WorkCalendar | None:
        """The calendar that a project, an activity or a resource names, if it can be worked."""
        return self._calendar(row["clndr_id"])

    def is_material(self, assignment: Row) -> bool:
        return self.resources.get(assignment["rsrc_id"], assignment)["rsrc_type"] == "RT_Mat"

    def assignment_calendar(self, task: Row, assignment: Row) -> WorkCalendar:
        """A resource's own calendar counts only in a resource-dependent activity."""
        resource = self.resources.get(assignment["rsrc_id"])
        own = resource and task["task_type"] == "TT_Rsrc" and not self.is_material(assignment)
        return (resource and own and self.calendar_of(resource)) or (
            self.calendar_of(task) or self.calendar
        )

    @cached_property
    def _options(self) -> list[Row]:
        return self.own("SCHEDOPTIONS")

    def _calendar(self, id: str) -> WorkCalendar | None:
        row = self.calendars.rows.get(id)
        return self.calendars.get(id, self.names(row["clndr_name"])) if row else None

    def _project_calendar(self) -> WorkCalendar:
        used = (row["clndr_id"] for row in self.rows.values())
        ids = (self.project["clndr_id"], self.calendars.default, *used)
        if calendar := next(filter(None, map(self._calendar, ids)), None):
            return calendar
        self.findings.warn("No calendar has a working week, so it is Monday to Friday, 8 to 16")
        return WorkCalendar(hours="8:00-16:00")

    def _task(self, row: Row) -> Task:
        id, kind = self.ids[row["task_id"]], row["task_type"]
        if kind not in _KINDS:
            raise row.fault(f"the activity type {quote(kind)} is not known")
        change = self.notes.of(row).get("constraints")
        if change and change.new == constraints.slots_text(row):
            constraints.set_slots(row, change.old)
        if row["clndr_id"] and row["clndr_id"] not in self.calendars.rows:
            self.findings.warn(
                "The file lacks these tasks' calendars; they follow the project's", id
            )
        elif row["clndr_id"] and not self.calendar_of(row):
            self.findings.warn(NO_WORKING_TIME, id)
        task = Task(row, id, self.calendar_of(row) or self.calendar, 0, *self._actuals(row, id))
        if not task.actual_finish and kind not in (START_MILESTONE, FINISH_MILESTONE):
            given = row["remain_drtn_hr_cnt"]
            task.remaining = seconds(row, "remain_drtn_hr_cnt" if given else "target_drtn_hr_cnt")
            if task.remaining < 0:
                raise row.fault("its duration is negative")
            if kind == "TT_Rsrc":
                self._follow_resources(task)
        return task

    def _actuals(self, row: Row, id: str) -> tuple[datetime | None, datetime | None]:
        start, finish = row.time("act_start_date"), row.time("act_end_date")
        if start and row["task_type"] == START_MILESTONE:
            finish = finish or start
        status = row["status_code"]
        if (status == "TK_Complete" and not finish) or (status == "TK_Active" and not start):
            self.findings.warn("These tasks' status lacks its actual date, and is not used", id)
        if start and finish and finish < start:
            self.findings.warn("These tasks' actual finish is before their actual start", id)
            start = finish
        return start or finish, finish

    def _follow_resources(self, task: Task) -> None:
        """Each resource works in its own calendar. The one that takes longest sets the dates."""
        spans = [
            (max(lag, 0) + hours, self.assignment_calendar(task.row, job))
            for job in self.assignments[task.row["task_id"]]
            if job["rollup_dates_flag"] != "N" and not self.is_material(job)
            if (hours := remaining_seconds(job))
            for lag in [seconds(job, "relag_drtn_hr_cnt")]
        ]
        if spans:
            task.remaining, task.calendar = max(spans, key=lambda s: s[0] / s[1].week_seconds)
        if len({calendar for _, calendar in spans}) > 1:
            self.findings.warn(
                "The resources of these tasks have different calendars, and the task follows "
                "the one that takes longest",
                task.id,
            )


def seconds(row: Row, column: str) -> int:
    """From hours, to the nearest minute."""
    return _seconds(row, row.number(column), column)


def remaining_seconds(assignment: Row) -> int:
    """How long an assignment's remaining units take, at its units per hour."""
    units, rate = assignment.number("remain_qty"), assignment.number("remain_qty_per_hr")
    return _seconds(assignment, units / rate, "its duration") if min(units, rate) > 0 else 0


def _seconds(row: Row, hours: Fraction, what: str) -> int:
    if abs(hours) > _LONGEST_HOURS:
        raise row.fault(f"{what} is above the limit of {_LONGEST_HOURS:,} hours")
    return int(periods(hours * 60, HOUR) * HOUR)


def _by_id(rows: list[Row], column: str) -> dict[str, Row]:
    found: dict[str, Row] = {}
    for row in rows:
        if not row[column]:
            raise row.fault(f"{column} is empty")
        if found.setdefault(row[column], row) is not row:
            raise row.fault(f"another row has the same {column}, {quote(row[column])}")
    return found
