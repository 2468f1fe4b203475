"""What each activity waits for: whatever keeps it from starting a moment sooner.

That is a link with no slack, a resource that is full until others release it, a capacity that is
yet to rise, or a date. The links alone would miss most of this where resources are short.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from deap_vega.analysis.usage import Step, Usage
from deap_vega.model import Activity, Mode, Project
from deap_vega.model.timing import Span
from deap_vega.model.values import Number, listed


class Release(NamedTuple):
    """A resource handed on at a time. As a node of its own, it keeps the graph linear in size."""

    resource: str
    time: Number


# An activity's id, a release, or None for what no activity can change: dates and capacities.
Node = str | Release | None


class Cause(NamedTuple):
    """Its `words` follow the name of its `activity`, if it has one."""

    node: Node
    words: str = ""
    activity: str = ""
    resource: bool = False


Waits = Mapping[Node, list[Cause]]


def waits(
    project: Project,
    modes: Mapping[str, Mode],
    spans: Mapping[str, Span],
    usages: Mapping[str, Usage],
) -> Waits:
    """For each unfinished activity and each release, its causes."""
    found: dict[Node, list[Cause]] = defaultdict(list)
    unfinished = [activity for activity in project.activities if not activity.finished]
    for activity in unfinished:
        own = spans[activity.id]
        for name in modes[activity.id].demands if own.resume < own.finish else ():
            found[Release(name, own.finish)].append(Cause(activity.id, "", activity.id))
    for activity in unfinished:
        causes = _causes(project, activity, modes[activity.id], spans, usages)
        # A capacity can rise at a moment when nothing is released.
        found[activity.id] = [
            c for c in causes if not isinstance(c.node, Release) or c.node in found
        ]
    return dict(found)


def wait_words(
    waits: Waits,
    id: str,
    counts: Callable[[Node], bool] = lambda _: True,
    name: Callable[[str], str] = str,
) -> str:
    """Such as "A SS+2; Crane from B, C", of the causes that count."""

    def words(cause: Cause) -> str:
        holders = waits[cause.node] if isinstance(cause.node, Release) else []
        named = name(cause.activity) if cause.activity else ""
        return named + cause.words + listed(words(h) for h in holders if counts(h.node))

    return "; ".join(words(cause) for cause in waits[id] if counts(cause.node)) or "nothing"


def is_for_resource(waits: Waits, id: str) -> bool:
    """Whether resources alone keep an activity waiting, so that its links would let it start."""
    return bool(waits[id]) and all(cause.resource for cause in waits[id])


def _causes(
    project: Project,
    activity: Activity,
    mode: Mode,
    spans: Mapping[str, Span],
    usages: Mapping[str, Usage],
) -> Iterator[Cause]:
    clock, own = project.clock, spans[activity.id]
    if activity.fixed:
        yield Cause(None, _date_words(project, activity))
        return
    calendar = clock.calendar_of(activity, mode)
    begun = clock.worked(calendar, own.resume)
    if clock.worked(calendar, project.release(activity)) == begun:
        yield Cause(None, _date_words(project, activity))
    for link in project.links[activity.id]:
        other, span = project.activity(link.predecessor), spans[link.predecessor]
        needed = clock.after_lag(link, span.start if link.from_start else span.finish)
        work = begun + clock.duration(activity, mode) if link.to_finish else begun
        if clock.worked(calendar, needed) == work:
            happened = other.finished or (other.progress and link.from_start)
            yield Cause(None if happened else other.id, str(link).removeprefix(other.id), other.id)
    if own.resume < own.finish:
        # To start sooner, it would have to hold its resources through any pause before its start.
        since = clock.finish_of(calendar, begun)
        for name, demand in mode.demands.items():
            if usages[name].resource.renewable and since > project.status_time:
                yield from _resource_causes(usages[name], demand, since, own.resume)


def _date_words(project: Project, activity: Activity) -> str:
    if activity.pinned is not None and not activity.progress:
        return "its pinned start"
    if (release := project.release(activity)) == project.status_time:
        return "the status date" if release else "the project's start"
    return "its date to resume" if activity.progress else "its earliest start"


def _resource_causes(usage: Usage, demand: Number, since: Number, start: Number) -> Iterator[Cause]:
    name, steps = usage.resource.name, usage.steps
    for index in range(usage.before(start), usage.before(since) - 1, -1):
        step, after = steps[index], steps[min(index + 1, len(steps) - 1)]
        if step.capacity is not None and not _has_room(usage, step, demand):
            if _has_room(usage, step._replace(load=0), demand):
                yield Cause(Release(name, after.first), f"{name} from ", resource=True)
            if after.capacity is None or after.capacity > step.capacity:
                yield Cause(None, f"{name} to be available", resource=True)
            return


def _has_room(usage: Usage, step: Step, demand: Number) -> bool:
    takes_all = not usage.resource.strict and not step.load and step.capacity != 0
    return step.capacity is None or takes_all or step.load + demand <= step.capacity
