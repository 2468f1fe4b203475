"""What a planner is told beside the answer: doubts about the input, and what is left uncured."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from typing import NamedTuple

from deap_vega.analysis.as_late import slide_late
from deap_vega.analysis.critical_path import earliest_spans
from deap_vega.model import Activity, Project, Schedule
from deap_vega.model.overloads import overloads
from deap_vega.model.schedule import place
from deap_vega.model.timing import Span, linked_end
from deap_vega.model.values import Moment, Number, listed, moment_text

_MOST_NAMED = 5


class Remarks(NamedTuple):
    """Warnings may change the answer or call for action. Notes need none."""

    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def remarks(project: Project) -> Remarks:
    """About the input, whatever the schedule."""
    warnings, notes = [*project.warnings, *_guessed_starts(project)], []
    compared, differing = compare_dates(project)
    agreement = f"{compared - len(differing):,} of {compared:,} dates agree with your file"
    if differing:
        warnings.append(f"Without capacities, {agreement}. The first to differ is {differing[0]}.")
    elif compared:
        notes.append(f"{agreement}.")
    return Remarks(tuple(warnings), (*notes, *(f"Not used: {item}." for item in project.unused)))


def left_uncured(project: Project, schedule: Schedule) -> Iterator[str]:
    """The broken links and overloads that `check` lets pass, then each missed due date."""
    if project.fixed or not all(resource.strict for resource in project.resources):
        spans = schedule.spans(project)
        yield from _broken_links(project, spans)
        yield from _overloads(project, schedule, spans)
    yield from _missed(project, schedule)


def compare_dates(project: Project) -> tuple[int, list[str]]:
    """How many unstarted activities have dates in the file, and those whose dates we do not get.

    The plan is scheduled without capacities, as its tool would. They come in order of time.
    """
    dated = [
        a
        for a in project.activities
        if not a.progress and (a.planned_start is not None or a.planned_finish is not None)
    ]
    if not dated:
        return 0, []
    modes = {activity.id: activity.modes[0] for activity in project.activities}
    spans = slide_late(project, modes, earliest_spans(project), levelled=False)
    dated.sort(key=lambda activity: spans[activity.id].start)
    found = (_difference(project, activity, spans[activity.id]) for activity in dated)
    return len(dated), [words for words in found if words]


def _difference(project: Project, activity: Activity, span: Span) -> str | None:
    ends = (
        ("starts", activity.planned_start, span.start),
        ("finishes", activity.planned_finish, span.finish),
    )
    for verb, planned, time in ends:
        if planned is not None and not _same(project, activity, span, planned, verb == "starts"):
            ours = _when(project, time, verb == "starts")
            return f"{_named(activity)}, which {verb} on {ours} and not {moment_text(planned)}"
    return None


def _same(project: Project, activity: Activity, span: Span, planned: Moment, start: bool) -> bool:
    """One evening and the next working morning are the same moment, to within a minute."""
    clock, mode = project.clock, activity.modes[0]
    time = span.start if start else span.finish
    if isinstance(planned, date) and not isinstance(planned, datetime):
        if span.start == span.finish:
            return clock.at_start(planned) <= time <= clock.at_finish(planned)
        placement = place(project, activity, mode, span.start, span.finish)
        return placement.dates(clock.calendar)[not start] == planned
    calendar = clock.calendar_of(activity, mode) or (
        activity.calendar if span.start == span.finish else None
    )
    theirs = clock.at_start(planned) if start else clock.at_finish(planned)
    return (
        -60 <= (clock.worked(calendar, time) - clock.worked(calendar, theirs)) * clock.seconds <= 60
    )


def _guessed_starts(project: Project) -> Iterator[str]:
    if guessed := project.outline.guessed_starts:
        pairs = listed((f"{first} for {phase}" for phase, first in guessed.items()), _MOST_NAMED)
        yield (
            "A link from the start of a phase follows one of its activities, although another "
            f"could start first. That is safe, but may shut out a better schedule: {pairs}."
        )


def _missed(project: Project, schedule: Schedule) -> Iterator[str]:
    for target, time in schedule.misses(project):
        if target.successor is None:
            activity, finish = project.activity(target.id), _when(project, time)
            given = activity.due
            due = moment_text(given) if isinstance(given, date) else _when(project, target.time)
            yield f"{_named(activity)} finishes on {finish}, but is due on {due}."


def _broken_links(project: Project, spans: Mapping[str, Span]) -> Iterator[str]:
    broken = []
    for id in project.fixed:
        activity = project.activity(id)
        for link in project.links[id]:
            end = linked_end(activity, link, spans[id], project.clock)
            other = spans[link.predecessor]
            source = other.start if link.from_start else other.finish
            if end is not None and project.clock.after_lag(link, source) > end:
                broken.append(f"{link.predecessor} to {id}")
    if broken:
        links = listed(dict.fromkeys(broken), _MOST_NAMED)
        yield f"These links do not hold, since their successors are pinned or under way: {links}."


def _overloads(project: Project, schedule: Schedule, spans: Mapping[str, Span]) -> Iterator[str]:
    alone: dict[str, None] = {}
    clashes: dict[str, str] = {}
    for found in overloads(project, schedule, spans):
        if len(found.ids) == 1:
            alone[f"{found.ids[0]} ({found.resource})"] = None
        elif found.resource not in clashes:
            when = _when(project, found.first, start=True)
            clashes[found.resource] = f"{found.resource} from {when} ({listed(found.ids)})"
    if alone:
        yield (
            "These activities alone need more of a resource than there is, and take all of it: "
            f"{listed(alone, _MOST_NAMED)}."
        )
    if clashes:
        first = listed(clashes.values(), _MOST_NAMED)
        yield f"Activities that are pinned or under way still overload {first}."


def _named(activity: Activity) -> str:
    return f"{activity.id} ({activity.name})" if activity.name else activity.id


def _when(project: Project, time: Number, start: bool = False) -> str:
    clock = project.clock
    if clock.timed:
        return moment_text(clock.start_time(time) if start else clock.finish_time(time))
    if project.calendar is None:
        return f"period {moment_text(time)}"
    return str(project.calendar.day(time) if start else project.calendar.last_day(time))
