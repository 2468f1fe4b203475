"""What has happened so far: actual dates, remaining durations, percentages and statuses."""

from collections.abc import Iterable
from functools import partial

from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.remembered import remembered
from deap_vega.formats.tables.cells.words import as_flag
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.durations import Durations
from deap_vega.formats.tables.plan.export_dates import ExportDates
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import Progress
from deap_vega.model.values import Moment, Number, moment_text, ratio

_COLUMNS = ("actual start", "actual finish", "remaining duration", "percent complete", "status")
_TICKED = {"yes": "completed", "no": "not started"}


class Report:
    """`status` is the last day reported: the given one, or else the last actual date."""

    def __init__(
        self, tasks: Tasks, dates: ExportDates, durations: Durations, status: Moment | None
    ) -> None:
        self._tasks, self._table, self._dates, self._durations = (
            tasks,
            tasks.table,
            dates,
            durations,
        )
        table, self._given = tasks.table, status is not None
        self._ends = {
            t: (self._actual(t, "start"), self._actual(t, "finish"))
            for t in tasks
            if not t.is_phase
        }
        self.status = status if self._given else self._last(self._ends.values())
        bare = (table.peek(row, "percent complete", self._bare_number) for row in table.rows)
        self._whole = 100 if any(n and n > 1 for n in bare) else 1  # or they are fractions
        self._reported = table.has(*_COLUMNS)

    def progress(self, task: Task, duration: Number) -> Progress | None:
        table, dates, row = self._table, self._dates, task.row
        start, finish = self._ends[task]
        if start is None and finish is None and not self._reported:
            return None
        left = None
        if table.has("remaining duration"):
            parse = self._durations.lengths(row, "remaining duration")
            left = self._tasks.shared(task, "remaining duration", parse)
        done = self._done(row)
        state = self._state(task, done, timed=(start, finish, left) != (None, None, None))
        none_left = start is None and left is not None and left.periods == 0 < duration
        ended = done == 1 or state == "completed" or (none_left and not done and not state)
        if finish is not None or (ended and not (left and left.periods)):
            return self._finished(task, start, finish, duration)
        shortened = left is not None and 0 < left.periods < duration and state != "not started"
        if start is None and (done or shortened or state == "in progress"):
            start = dates.exact(row, "planned start")
            if start is None:
                self._warn("These have progress but no actual start, and are planned in full", task)
        if start is None:
            self._check_overdue(task)
            return None
        remaining = left.periods if left else self._remaining(task, start, duration, done)
        return Progress(
            start,
            remaining=remaining,
            resume=self._resume(task, remaining),
            retained_logic=bool(self._tasks.shared(task, "retained logic", as_flag)),
        )

    def _actual(self, task: Task, end: str) -> Moment | None:
        """Primavera marks a start or a finish that has happened with an A."""
        table, dates = self._table, self._dates
        if str(table.cell(task.row, f"planned {end}")).endswith(" A"):
            return dates.exact(task.row, f"planned {end}")
        if not table.has(f"actual {end}"):
            return None
        return self._tasks.shared(
            task, f"actual {end}", partial(dates.moment, finish=end == "finish")
        )

    def _last(self, ends: Iterable[tuple[Moment | None, Moment | None]]) -> Moment | None:
        moments = [moment for pair in ends for moment in pair if moment is not None]
        return max(moments, key=partial(self._dates.period, finish=True), default=None)

    def _state(self, task: Task, done: Number | None, timed: bool) -> str | None:
        """From a status, or words in place of a percentage. `timed` is by dates or days left."""
        table, row = self._table, task.row
        in_words = done is None and table.filled(row, "percent complete")
        words = str(table.cell(row, "percent complete")) if in_words else ""
        known = (
            vocabulary.meaning("statuses", table.cell(row, "status"))
            or vocabulary.meaning("statuses", words)
            or next((_TICKED[flag] for flag in _TICKED if vocabulary.says(words, flag)), None)
        )
        if done is None and not (known or timed) and (words or table.filled(row, "status")):
            self._warn(
                "The progress of these is not understood, so they count as not started", task
            )
        return known

    def _bare_number(self, value: Value) -> Number:
        return 0 if "%" in str(value) else self._table.values.count(value)

    def _done(self, row: int) -> Number | None:
        return self._table.peek(row, "percent complete", self._share_done)

    @remembered
    def _share_done(self, value: Value) -> Number:
        whole = 1 if "%" in str(value) else self._whole
        return min(ratio(self._table.values.count(value), whole), 1)

    def _finished(
        self, task: Task, start: Moment | None, finish: Moment | None, duration: Number
    ) -> Progress | None:
        """An end that is not reported is taken from the plan."""
        dates, row = self._dates, task.row
        finish = dates.exact(row, "planned finish") if finish is None else finish
        start = dates.exact(row, "planned start") if start is None else start
        if start is None and finish is None:
            self._warn("These have progress but no actual start, and are planned in full", task)
            return None
        if start is None:
            start = max(dates.period(finish or 0, True) - duration, 0)
        if finish is None:
            finish = dates.period(start) + duration
        if dates.period(finish, True) < dates.period(start) and self._ends[task][1] is not None:
            self._table.fault(row, "actual finish", "this is before the actual start")
        return Progress(start, finish)

    def _remaining(
        self, task: Task, start: Moment, duration: Number, done: Number | None
    ) -> Number:
        if done is not None:
            return duration * (1 - done)
        self._warn("These have no remaining duration, and are taken to be going as planned", task)
        if self.status is None:
            return duration
        worked = self._dates.period(self.status, True) - self._dates.period(start)
        return min(max(duration - worked, 0), duration)

    def _resume(self, task: Task, remaining: Number) -> Moment | None:
        """With no status date given, the rest is done where the planning tool has put it."""
        if self._table.has("resume") or self._table.reading.format > 1:
            return self._tasks.shared(task, "resume", self._dates.moment)
        finish = None if self._given else self._dates.exact(task.row, "planned finish")
        return None if finish is None else max(self._dates.period(finish, True) - remaining, 0)

    def _check_overdue(self, task: Task) -> None:
        if self._given or self.status is None or self._table.reading.format > 1:
            return
        start, period = self._dates.exact(task.row, "planned start"), self._dates.period
        if start is not None and period(start) + 1 < period(self.status, True):
            self._warn(
                f"Without --status-date, the last actual date ({moment_text(self.status)}) is "
                "taken, so these move from before it",
                task,
            )

    def _warn(self, sentence: str, task: Task) -> None:
        self._table.reading.findings.warn(sentence, str(task))
