"""Float: how far each activity can slip without moving the finish.

It is the backward pass of the critical path method, over the links and the order of work on each
resource. Links alone would promise time in which the crew is needed elsewhere.
"""

from collections import defaultdict
from collections.abc import Mapping
from heapq import heappop, heappush

from deap_vega.analysis.critical_path import latest_span, link_order
from deap_vega.analysis.resource_order import resource_order
from deap_vega.model import Activity, Link, Mode, Project
from deap_vega.model.shifts import DAY
from deap_vega.model.timing import Span, latest_source
from deap_vega.model.values import Number, ratio


def total_floats(
    project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]
) -> dict[str, Number]:
    """For each unfinished activity, in the unit of its own duration. A pinned one has none."""
    clock, latest = project.clock, latest_spans(project, modes, spans)
    floats = {}
    for activity in (activity for activity in project.activities if not activity.finished):
        id, mode = activity.id, modes[activity.id]
        working = bool(activity.remaining(mode))
        calendar = clock.calendar_of(activity, mode) if working else clock.project_calendar
        slip = clock.worked(calendar, latest[id].resume) - clock.worked(calendar, spans[id].resume)
        floats[id] = ratio(slip * clock.seconds, DAY if mode.elapsed and working else clock.seconds)
    return floats


def latest_spans(
    project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]
) -> dict[str, Span]:
    """The latest times of all. A slip pushes others on, but none that is pinned or going on."""
    return _BackwardPass(project, modes, spans).run()


class _BackwardPass:
    def __init__(
        self, project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span]
    ) -> None:
        self._project, self._modes, self._spans = project, modes, spans
        self._finish = max(span.finish for span in spans.values())
        self._order = resource_order(project, modes, spans)
        self._latest: dict[str, Span] = {}
        self._links: dict[str, list[Link]] = {}
        self._successors: dict[str, list[tuple[Activity, Link]]] = defaultdict(list)
        for activity in project.activities:
            id = activity.id
            given = [link for link in project.links[id] if self._binds(activity, link)]
            self._links[id] = [*given, *map(Link, self._order.after[id])]
            for link in self._links[id]:
                self._successors[link.predecessor].append((activity, link))

    def run(self) -> dict[str, Span]:
        """From the last to the first. Leads can run against that order, so some are revisited."""
        project, spans = self._project, self._spans
        ids = sorted((a.id for a in link_order(project)), key=lambda id: spans[id].resume)[::-1]
        rank = {id: number for number, id in enumerate(ids)}
        heap, pending = list(range(len(ids))), set(ids)
        while heap:
            id = ids[heappop(heap)]
            pending.remove(id)
            late = self._late(project.activity(id))
            if id not in self._latest or late.resume < self._latest[id].resume:
                self._latest[id] = late
                for other in {link.predecessor for link in self._links[id]} - pending:
                    pending.add(other)
                    heappush(heap, rank[other])
        return self._latest

    def _binds(self, activity: Activity, link: Link) -> bool:
        span, clock = self._spans[activity.id], self._project.clock
        return not activity.fixed or latest_source(activity, link, span, clock) is not None

    def _late(self, activity: Activity) -> Span:
        own = self._spans[activity.id]
        if activity.finished or (activity.fixed and not activity.progress):
            return own
        finish = min(self._finish, self._order.finish_by.get(activity.id, self._finish))
        if activity.latest_finish is not None:
            finish = min(finish, self._project.clock.at_finish(activity.latest_finish))
        limits = [
            (link, self._limit(successor, link))
            for successor, link in self._successors[activity.id]
            if successor.fixed or successor.id in self._latest
        ]
        late = latest_span(self._project, activity, self._modes[activity.id], finish, limits)
        return late if late.resume > own.resume else own

    def _limit(self, successor: Activity, link: Link) -> Number:
        span = (self._spans if successor.fixed else self._latest)[successor.id]
        if not link.to_finish:
            return span.resume
        clock = self._project.clock  # a finish may stand before a pause in which its link is met
        return clock.next_start(
            clock.calendar_of(successor, self._modes[successor.id]), span.finish
        )
