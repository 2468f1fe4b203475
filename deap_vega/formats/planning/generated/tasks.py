"""One activity as a task of a generated file, with its assignments."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from fractions import Fraction

from deap_vega.formats.planning.calendars import between, finish_after
from deap_vega.formats.planning.generated.elements import Value, fields
from deap_vega.formats.planning.moves import Move, clock_times
from deap_vega.formats.planning.msproject import records
from deap_vega.formats.planning.msproject.records import duration_field
from deap_vega.model import InputError, Mode, Placement, Project
from deap_vega.model.shifts import HOUR
from deap_vega.model.values import Moment, Number

DAYS, ELAPSED_DAYS = 7, 8  # formats of durations and lags


class Row:
    """It lasts `seconds` in `calendar`, of which `left` are still to come.

    It is given that calendar unless it follows from its resources, as it does in MS Project.
    """

    def __init__(self, project: Project, placed: Placement, mode: Mode, move: Move | None) -> None:
        self._project, self._mode, self._move = project, mode, move
        self.activity = activity = project.activity(placed.id)
        clock = project.clock
        self.start, self.finish = clock_times(project, placed)
        self.calendar = activity.calendar or clock.calendar
        with suppress(InputError):  # finished work may have had no time in common
            self.calendar = clock.work_calendar(activity, mode) if mode.duration else self.calendar
        self.seconds = between(self.calendar, self.start, self.finish)
        self.left = between(self.calendar, move.resume, self.finish) if move else 0
        self._people = [r for r in map(project.resource, mode.demands) if r.renewable]
        theirs = {clock.resource_calendar(r) or clock.calendar for r in self._people}
        if not theirs or self.fixed_duration:
            theirs.add(clock.calendar)
        self.needs_calendar = mode.elapsed or theirs != {self.calendar}

    def fields(self, calendar: int, doubtful: bool) -> dict[str, Value]:
        """From its start on. It is `doubtful` if its links do not say all that the project's do."""
        return {
            "Start": self.start,
            "Finish": self.finish,
            "Duration": duration_field(self.seconds),
            "DurationFormat": ELAPSED_DAYS if self._mode.elapsed else DAYS,
            "Work": duration_field(sum(self._work(r.name) for r in self._people)),
            **self._pause(),
            "EffortDriven": False,
            "Milestone": not self.seconds,
            "Summary": False,
            "FixedCost": self._mode.fixed_cost * 100,
            "PercentComplete": self._percent(),
            "ActualStart": self.start if self.activity.progress else None,
            "ActualFinish": self.finish if self.activity.finished else None,
            "ActualDuration": duration_field(self.seconds - self.left),
            "RemainingDuration": duration_field(self.left),
            "ConstraintType": (constraint := self._constraint(doubtful))[0],
            "CalendarUID": calendar,
            "ConstraintDate": constraint[1],
            "Deadline": self._deadline(),
            "IgnoreResourceCalendar": self.needs_calendar,
        }

    @property
    def fixed_duration(self) -> bool:
        """Otherwise MS Project would fit it to the work of its assignments."""
        works = (
            self._work(r.name) < self._mode.demands[r.name] * self.seconds for r in self._people
        )
        return bool(self._people) and (self._mode.elapsed or all(works))

    def assignments(self, resources: Mapping[str, int]) -> Iterator[str]:
        """Each from its ResourceUID on."""
        for name, units in self._mode.demands.items():
            works = self._project.resource(name).renewable
            work = self._work(name) if works else units * HOUR
            left = work * Fraction(self.left, self.seconds) if self.seconds else 0
            length = round(Fraction(work, units)) if works else self.seconds
            yield fields(
                ResourceUID=resources[name],
                ActualFinish=self.finish if self.activity.finished else None,
                ActualStart=self.start if self.activity.progress else None,
                ActualWork=duration_field(work - left if self.activity.progress else 0),
                Finish=finish_after(self.calendar, self.start, length),
                RemainingWork=duration_field(left if self.activity.progress else work),
                Start=self.start,
                **self._pause(),
                Units=units,
                Work=duration_field(work),
            )

    def _work(self, name: str) -> Number:
        full, paid = self._mode.demands[name] * self.seconds, self._mode.work.get(name)
        partial = paid and not self.activity.progress
        return min(paid * self._project.clock.seconds, full) if paid and partial else full

    def _pause(self) -> dict[str, Value]:
        resume = self._move.resume if self._move and self.activity.progress else None
        return {"Stop": resume, "Resume": resume}

    def _percent(self) -> int:
        if self.activity.finished:
            return 100
        return min(100 - 100 * self.left // self.seconds, 99) if self.seconds else 0

    def _constraint(self, doubtful: bool) -> tuple[int, datetime | None]:
        activity, clock = self.activity, self._project.clock
        if activity.progress or self._move is None:
            return records.ASAP, None
        if activity.pinned is not None:
            return records.MUST_START, self.start
        if self._move.held or doubtful:
            return records.START_NO_EARLIER, self.start
        if earliest := clock.at_start(activity.earliest_start):
            return records.START_NO_EARLIER, min(clock.start_time(earliest), self.start)
        return records.ASAP, None

    def _deadline(self) -> datetime | None:
        clock = self._project.clock
        moments: list[Moment | None] = [self.activity.due, self.activity.latest_finish]
        times = [clock.at_finish(moment) for moment in moments if moment is not None]
        return clock.finish_time(min(times)) if times else None
