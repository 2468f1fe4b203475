"""The check that every returned schedule passes. It shares no code with any decoder."""

from collections.abc import Iterator, Mapping
from datetime import date

from deap_vega.model.activities import Activity, Link
from deap_vega.model.errors import InputError
from deap_vega.model.modes import Mode
from deap_vega.model.overloads import Overload, overloads
from deap_vega.model.project import Project
from deap_vega.model.schedule import Placement, Schedule
from deap_vega.model.timing import Span
from deap_vega.model.values import AnyMoment, Number, moment, moment_text, number_text, repeated

_VERBS = {"S": "starts", "F": "finishes"}


def check(project: Project, schedule: Schedule, deadline: AnyMoment | None = None) -> list[str]:
    """Name each way in which a schedule breaks the project's rules. Empty means that it holds.

    `deadline` replaces the project's own. A missed due date is no violation, and neither is a
    clash that only finished, running or pinned activities have a say in.
    """
    violations = list(_listing_faults(project, schedule))
    # What is listed properly is still checked, so that one typo hides nothing else.
    known = Schedule(
        schedule[a.id]
        for a in project.activities
        if a.id in schedule and a.mode(schedule[a.id].mode)
    )
    spans = known.spans(project)
    timing = _Timing(project, spans)
    for placement, mode in known.modes(project):
        violations += timing.faults(project.activity(placement.id), mode, placement)
    violations += (timing.overload(o) for o in overloads(project, known, spans) if o.curable)
    for name, used in known.totals(project).items():
        capacity = project.resource(name).capacity
        if capacity is not None and used > capacity:
            amounts = f"{number_text(used)}, there are {number_text(capacity)}"
            violations.append(f"{name}: the modes use {amounts}")
    deadline = project.deadline if deadline is None else deadline
    if deadline is not None:
        violations += timing.deadline_faults(deadline)
    return violations


def _listing_faults(project: Project, schedule: Schedule) -> Iterator[str]:
    ids = {activity.id for activity in project.activities}
    for id in repeated(placement.id for placement in schedule):
        yield f"activity {id} is scheduled more than once"
    for placement in schedule:
        if placement.id not in ids:
            yield f"activity {placement.id} is not in the project"
        elif project.activity(placement.id).mode(placement.mode) is None:
            yield f"activity {placement.id} has no mode {placement.mode}"
    for activity in project.activities:
        if activity.id not in schedule:
            yield f"activity {activity.id} is not scheduled"


class _Timing:
    """The rules of time, on the project's clock. Phases are judged as the planner gave them."""

    def __init__(self, project: Project, spans: Mapping[str, Span]) -> None:
        self._project, self._clock, self._spans = project, project.clock, dict(spans)
        for id, members in project.outline.members.items():
            if own := [spans[member.id] for member in members if member.id in spans]:
                start = min(span.start for span in own)
                self._spans[id] = Span(start, start, max(span.finish for span in own))

    def faults(self, activity: Activity, mode: Mode, placement: Placement) -> Iterator[str]:
        own, latest = self._spans[activity.id], activity.latest_finish
        faults = [*self._clock_faults(placement), *self._length_faults(activity, mode, own)]
        if mode not in activity.open_modes:
            faults.append(f"is started or pinned in mode {activity.modes[0].name}, not {mode.name}")
        if activity.progress or activity.fixed:
            faults += self._settled_faults(activity, mode, own)
        if not activity.fixed:
            faults += self._early_faults(activity, own)
            for link in self._project.outline.all_links(activity):
                faults += self._link_faults(activity, mode, link, own)
        limit = None if latest is None or activity.finished else self._clock.at_finish(latest)
        if limit is not None and own.finish > limit:
            faults.append(
                f"finishes at {self._finish(own.finish)}, "
                f"after its latest finish {self._finish(limit)}"
            )
        return (f"activity {activity.id} {fault}" for fault in faults)

    def overload(self, found: Overload) -> str:
        first, end = found.first, found.end
        if self._clock.timed or first % 1 or end % 1:
            when = f"from {self._start(first)} to {self._finish(end)}"
        else:
            when = f"in period {first}" if end == first + 1 else f"in periods {first} to {end - 1}"
        load, capacity = number_text(found.load), number_text(found.capacity)
        return f"{found.resource}: {load} in use {when}, there are {capacity}"

    def deadline_faults(self, deadline: AnyMoment) -> Iterator[str]:
        if isinstance(deadline, date) and self._project.calendar is None:
            raise InputError("a deadline can be a date only if the project has a start date")
        limit = self._clock.deadline(moment(deadline, "deadline"))
        finish = max((span.finish for span in self._spans.values()), default=0)
        if finish > limit:
            yield f"the finish is {self._finish(finish)}, after the deadline {self._finish(limit)}"

    def _clock_faults(self, placement: Placement) -> Iterator[str]:
        clock = self._clock
        ends = (placement.start_time, placement.start), (placement.finish_time, placement.finish)
        for time, period in ends if clock.timed else ():
            if time is not None and (true := clock.period(clock.at_start(time))) != period:
                given = f"{moment_text(time)} as period {number_text(period)}"
                yield f"gives {given}, but that is {number_text(true)}"

    def _length_faults(self, activity: Activity, mode: Mode, own: Span) -> Iterator[str]:
        clock, calendar = self._clock, self._clock.calendar_of(activity, mode)
        before, after = clock.worked(calendar, own.resume), clock.worked(calendar, own.finish)
        if after - before != clock.duration(activity, mode):
            yield (
                f"runs from {self._start(own.resume)} to {self._finish(own.finish)}, "
                f"but mode {mode.name} lasts {number_text(activity.remaining(mode))}"
            )
        elif calendar is not None and (
            clock.start_of(calendar, before) != own.resume
            or clock.finish_of(calendar, after) != own.finish
        ):
            yield "starts or finishes while its calendar is off"

    def _settled_faults(self, activity: Activity, mode: Mode, own: Span) -> Iterator[str]:
        clock, progress = self._clock, activity.progress
        calendar = clock.calendar_of(activity, mode)
        if progress is None:
            pinned = clock.at_start(activity.pinned or 0)
            if clock.worked(calendar, own.start) != clock.worked(calendar, pinned):
                yield f"starts at {self._start(own.start)}, but is pinned to {self._start(pinned)}"
            return
        if own.start != (began := clock.at_start(progress.actual_start)):
            yield f"starts at {self._start(own.start)}, but really began at {self._start(began)}"
        if progress.actual_finish is not None:
            if own.finish != (ended := clock.at_finish(progress.actual_finish)):
                true = self._finish(ended)
                yield f"finishes at {self._finish(own.finish)}, but really ended at {true}"
            return
        ready = max(began, clock.at_start(progress.resume or 0), self._project.status_time)
        delay = clock.worked(calendar, own.resume) - clock.worked(calendar, ready)
        if delay < 0 or (delay and activity.fixed):
            yield f"goes on at {self._start(own.resume)}, and not at {self._start(ready)}"

    def _early_faults(self, activity: Activity, own: Span) -> Iterator[str]:
        earliest, status = self._clock.at_start(activity.earliest_start), self._project.status_time
        for what, limit in (("its earliest start", earliest), ("the status date", status)):
            if own.resume < limit:
                yield f"starts at {self._start(own.resume)}, before {what} {self._start(limit)}"
                return

    def _link_faults(self, activity: Activity, mode: Mode, link: Link, own: Span) -> Iterator[str]:
        """A finish is early only if the activity's own calendar has work between the two times."""
        clock, other = self._clock, self._spans.get(link.predecessor)
        if other is None:
            return
        calendar = clock.calendar_of(activity, mode)
        source = other.start if link.from_start else other.finish
        target, needed = own.finish if link.to_finish else own.resume, clock.after_lag(link, source)
        if target < needed and clock.worked(calendar, target) < clock.worked(calendar, needed):
            theirs = self._start if link.from_start else self._finish
            ours = self._finish if link.to_finish else self._start
            yield (
                f"{_VERBS[link.kind[1]]} at {ours(target)}, but {link.predecessor} "
                f"{_VERBS[link.kind[0]]} at {theirs(source)} and their link "
                f"({link.kind}{link.lag_text}) needs {ours(needed)}"
            )

    def _start(self, time: Number) -> str:
        return moment_text(self._clock.start_time(time) if self._clock.timed else time)

    def _finish(self, time: Number) -> str:
        return moment_text(self._clock.finish_time(time) if self._clock.timed else time)
