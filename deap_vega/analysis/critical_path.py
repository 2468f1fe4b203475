"""The dates that links, constraints and calendars give when resources are no limit."""

from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter

from deap_vega.model import Activity, Link, Mode, Project, Schedule
from deap_vega.model.schedule import place
from deap_vega.model.timing import Span
from deap_vega.model.values import Number


def link_order(project: Project) -> list[Activity]:
    """The activities, each after all that it is linked from."""
    graph = {id: [link.predecessor for link in links] for id, links in project.links.items()}
    return [project.activity(id) for id in TopologicalSorter(graph).static_order()]


def earliest_span(
    project: Project,
    activity: Activity,
    mode: Mode,
    links: Iterable[Link],
    spans: Mapping[str, Span],
) -> Span:
    """An activity's earliest times, given those of the sources of these links."""
    if activity.fixed:
        return project.fixed[activity.id]
    clock = project.clock
    calendar, duration = clock.calendar_of(activity, mode), clock.duration(activity, mode)
    work = clock.worked(calendar, project.release(activity))
    for link in links:
        other = spans[link.predecessor]
        time = clock.after_lag(link, other.start if link.from_start else other.finish)
        work = max(work, clock.worked(calendar, time) - duration * link.to_finish)
    return span_at(project, activity, mode, clock.start_of(calendar, work))


def span_at(project: Project, activity: Activity, mode: Mode, resume: Number) -> Span:
    """The times of an activity whose remaining work begins at a working moment."""
    clock, progress = project.clock, activity.progress
    finish = clock.after(clock.calendar_of(activity, mode), resume, clock.duration(activity, mode))
    return Span(clock.at_start(progress.actual_start) if progress else resume, resume, finish)


def latest_span(
    project: Project,
    activity: Activity,
    mode: Mode,
    finish: Number,
    successors: Iterable[tuple[Link, Number]],
) -> Span:
    """The latest times that keep a finish, and each link's lag within the time beside it."""
    clock = project.clock
    calendar, duration = clock.calendar_of(activity, mode), clock.duration(activity, mode)
    work = clock.worked(calendar, finish) - duration
    for link, time in successors:
        source = clock.before_lag(link, time)
        if link.lag <= 0 and clock.after_lag(link, source) > time:  # a lead never ends in a pause
            source = clock.after(clock.lag_calendar(link), source, -1)
        if not link.from_start:
            work = min(work, clock.worked(calendar, source) - duration)
        elif not activity.progress:
            work = min(work, _last_start_by(project, activity, mode, source))
    return span_at(project, activity, mode, clock.start_of(calendar, work))


def _last_start_by(project: Project, activity: Activity, mode: Mode, time: Number) -> Number:
    """As work done. In a pause there is no last moment, so the last period before it is taken."""
    clock = project.clock
    calendar = clock.calendar_of(activity, mode)
    work = clock.worked(calendar, time)
    return work if clock.start_of(calendar, work) <= time else work - 1


def earliest_spans(project: Project) -> dict[str, Span]:
    """The forward pass, with every activity in its first mode."""
    spans: dict[str, Span] = {}
    for activity in link_order(project):
        links = project.links[activity.id]
        spans[activity.id] = earliest_span(project, activity, activity.modes[0], links, spans)
    return spans


def with_phases(project: Project, spans: Mapping[str, Span]) -> dict[str, Span]:
    """These times, and each phase's from its first start to its last finish."""
    every = dict(spans)
    for id, members in project.outline.members.items():
        if members:
            start = min(spans[member.id].start for member in members)
            every[id] = Span(start, start, max(spans[member.id].finish for member in members))
    return every


def to_schedule(project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]) -> Schedule:
    return Schedule(
        place(project, a, modes[a.id], spans[a.id].resume, spans[a.id].finish)
        for a in project.activities
    )


def unlevelled_spans(project: Project, schedule: Schedule) -> dict[str, Span]:
    """Where a planning tool would put each activity if its predecessors stayed as scheduled.

    An activity that is scheduled later than this needs a constraint to hold it there.
    """
    spans = with_phases(project, schedule.spans(project))
    pairs = ((project.activity(placed.id), mode) for placed, mode in schedule.modes(project))
    return {
        a.id: earliest_span(project, a, mode, project.outline.all_links(a), spans)
        for a, mode in pairs
    }
