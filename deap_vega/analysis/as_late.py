"""Sliding activities later: as late as possible, or back to the planner's own dates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from deap_vega.analysis.critical_path import latest_span, link_order, span_at
from deap_vega.model import Activity, Link, Mode, Project
from deap_vega.model.timing import Span, latest_source
from deap_vega.model.values import Number


def slide_late(
    project: Project,
    modes: Mapping[str, Mode],
    spans: Mapping[str, Span],
    levelled: bool = True,
    to_planned: bool = False,
) -> dict[str, Span]:
    """Each goes as far as it can while nothing else moves, is overloaded or becomes late."""
    slider = _Slider(project, modes, spans, levelled)
    for activity in reversed(link_order(project)):
        if activity.fixed or activity.progress:
            continue
        if activity.as_late_as_possible:
            slider.slide(activity, slider.finish)
        elif to_planned and activity.planned_start is not None:
            planned = project.clock.at_start(activity.planned_start)
            if planned > spans[activity.id].start:
                slider.slide(
                    activity, span_at(project, activity, modes[activity.id], planned).finish
                )
    return slider.spans


class _Slider:
    def __init__(
        self, project: Project, modes: Mapping[str, Mode], spans: Mapping[str, Span], levelled: bool
    ) -> None:
        self.project, self.modes, self.spans = project, modes, dict(spans)
        self.finish = max(span.finish for span in spans.values())
        self.successors: dict[str, list[tuple[Activity, Link]]] = defaultdict(list)
        self.users: dict[str, list[str]] = defaultdict(list)
        for activity in project.activities:
            for link in project.links[activity.id]:
                self.successors[link.predecessor].append((activity, link))
            for name in modes[activity.id].demands if levelled else ():
                self.users[name].append(activity.id)

    def slide(self, activity: Activity, finish: Number) -> None:
        project, clock, own = self.project, self.project.clock, self.spans[activity.id]
        mode = self.modes[activity.id]
        calendar = clock.calendar_of(activity, mode)
        limits = (
            clock.at_finish(m) for m in (activity.latest_finish, activity.due) if m is not None
        )
        finish = min([finish, self.finish, *limits])
        late = latest_span(project, activity, mode, finish, list(self._limits(activity)))
        while late.resume > own.resume:
            if (full := self._first_full(activity, late)) is None:
                self.spans[activity.id] = late
                return
            work = clock.worked(calendar, full) - clock.duration(activity, mode)
            late = span_at(project, activity, mode, clock.start_of(calendar, work))

    def _limits(self, activity: Activity) -> Iterator[tuple[Link, Number]]:
        clock = self.project.clock
        for successor, link in self.successors[activity.id]:
            span = self.spans[successor.id]
            if not successor.fixed or latest_source(successor, link, span, clock) is not None:
                yield link, span.finish if link.to_finish else span.resume

    def _first_full(self, activity: Activity, span: Span) -> Number | None:
        """The first time within a span at which a resource has no room for the activity."""
        demands = self.modes[activity.id].demands if span.resume < span.finish else {}
        full = (self._full(activity.id, name, span) for name in demands if name in self.users)
        return min((time for times in full for time in times), default=None)

    def _full(self, id: str, name: str, span: Span) -> Iterator[Number]:
        resource = self.project.resource(name)
        steps = self.project.capacity_steps(resource) if resource.renewable else []
        others = [
            (self.spans[other], self.modes[other].demands[name])
            for other in self.users[name]
            if other != id
            and self.spans[other].resume < span.finish
            and self.spans[other].finish > span.resume
        ]
        times = {span.resume, *(time for time, _ in steps), *(own.resume for own, _ in others)}
        for time in (time for time in times if span.resume <= time < span.finish and steps):
            capacity = next(capacity for first, capacity in reversed(steps) if first <= time)
            load = sum(amount for own, amount in others if own.resume <= time < own.finish)
            takes_all = not resource.strict and not load and capacity
            if (
                capacity is not None
                and load + self.modes[id].demands[name] > capacity
                and not takes_all
            ):
                yield time
