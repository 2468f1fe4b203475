"""A project's activities, usable modes and links, by number and in ticks."""

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from deap_vega.kernels.arrays import FROM_START, NEVER, TO_FINISH, Ints
from deap_vega.model import Activity, Mode, Project, Schedule
from deap_vega.model.schedule import place
from deap_vega.model.values import Moment
from deap_vega.problem.ticks import Ticks

_EMPTY = Activity("empty", [Mode(0)])


class Edge(NamedTuple):
    before: int
    after: int
    kind: int = 0
    lag: int = 0
    calendar: int = 0


class Length(NamedTuple):
    """What a mode has to work, and the calendar by which it pauses."""

    ticks: int
    calendar: int


class Network:
    """A benchmark file's dummy jobs are activities 0 and n + 1.

    Any other project gets two empty ones around its own, and then `offset` is 1. A fixed activity
    is released at its start and has no links into it, so every pass puts it in its place. Of one
    that waits while under way, only the rest is here.
    """

    def __init__(self, project: Project) -> None:
        self.project, self.ticks = project, Ticks(project)
        self.offset = 0 if _has_dummies(project) else 1
        around = [_EMPTY] * self.offset
        self.activities = [*around, *project.activities, *around]
        self.size = len(self.activities)
        self.index = {a.id: j for j, a in enumerate(project.activities, self.offset)}
        self.modes = [project.usable_modes(activity) for activity in self.activities]
        self.mode_counts = [len(modes) for modes in self.modes]
        self.lengths = list(map(self._lengths, self.activities, self.modes))
        self.release = list(map(self._release, self.activities))
        self.due = [self.limit(None if a.finished else a.latest_finish) for a in self.activities]
        self.edges = self._edges()
        self.incoming: list[list[Edge]] = [[] for _ in self.activities]
        self.predecessors: list[set[int]] = [set() for _ in self.activities]
        self.successors: list[set[int]] = [set() for _ in self.activities]
        for edge in self.edges:
            self.incoming[edge.after].append(edge)
            self.predecessors[edge.after].add(edge.before)
            self.successors[edge.before].add(edge.after)

    @cached_property
    def leanest_modes(self) -> Ints:
        """For each activity, the first of its modes that uses the least of all nonrenewables."""
        budgets = {resource.name for resource in self.project.resources if not resource.renewable}
        uses = (
            [
                sum(amount for name, amount in mode.demands.items() if name in budgets)
                for mode in modes
            ]
            for modes in self.modes
        )
        return np.array([use.index(min(use)) for use in uses], np.int32)

    @cached_property
    def earliest(self) -> tuple[list[int], list[int]]:
        """No activity starts, or finishes, before these times, whatever the modes."""
        starts, finishes = [0] * self.size, [0] * self.size
        for j in self.order:
            bounds = self.link_bounds(j, starts, finishes)
            spans = [self.earliest_span(length, *bounds) for length in self.lengths[j]]
            starts[j], finishes[j] = map(min, zip(*spans, strict=True))
        return starts, finishes

    @cached_property
    def finishers(self) -> list[int]:
        """The activities that can be the last to finish."""
        followed = {
            edge.before
            for edge in self.edges
            if not edge.kind & FROM_START and edge.lag >= 0 and self.holds_in_ticks(edge)
        }
        return [j for j in range(self.size) if j not in followed]

    @cached_property
    def order(self) -> list[int]:
        return self.ordered(range(self.size))

    def holds_in_ticks(self, edge: Edge) -> bool:
        """Whether target >= source + lag holds in plain ticks too, whatever the calendars do."""
        pauses = edge.kind & TO_FINISH and any(own.calendar for own in self.lengths[edge.after])
        return not (pauses or (edge.calendar and edge.lag < 0))

    def link_bounds(
        self, j: int, starts: Sequence[int], finishes: Sequence[int]
    ) -> tuple[int, int]:
        """The least start and the least finish that an activity's release and links allow."""
        bounds = [self.release[j], 0]
        for before, _, kind, lag, calendar in self.incoming[j]:
            source = (starts if kind & FROM_START else finishes)[before]
            time = source + lag
            if calendar:
                own = self.ticks.calendars[calendar]
                time = own.after(source, lag) if lag else own.start_of(own.worked(source))
            end = bool(kind & TO_FINISH)
            bounds[end] = max(bounds[end], time)
        return bounds[0], bounds[1]

    def earliest_span(self, length: Length, ready: int, least_finish: int = 0) -> tuple[int, int]:
        if not length.calendar:
            start = max(ready, least_finish - length.ticks)
            return start, start + length.ticks
        calendar = self.ticks.calendars[length.calendar]
        start = calendar.earliest(length.ticks, ready, least_finish)
        return start, calendar.after(start, length.ticks)

    def finishes(self, modes: Ints, starts: Ints) -> list[int]:
        chosen = zip(self.lengths, modes.tolist(), starts.tolist(), strict=True)
        calendars = self.ticks.calendars
        return [calendars[own[m].calendar].after(start, own[m].ticks) for own, m, start in chosen]

    def ordered(self, priorities: Sequence[float]) -> list[int]:
        """The activity list that always takes the eligible activity with the least priority."""
        waiting = [len(before) for before in self.predecessors]
        eligible, order = [(priorities[0], 0)], []
        while eligible:
            order.append(heapq.heappop(eligible)[1])
            for after in self.successors[order[-1]]:
                waiting[after] -= 1
                if not waiting[after]:
                    heapq.heappush(eligible, (priorities[after], after))
        return order

    def schedule(self, modes: Ints, starts: Ints) -> Schedule:
        """The schedule in the project's own ids, mode names and periods."""
        time, chosen = self.ticks.time, modes.tolist()
        begins, ends = starts.tolist(), self.finishes(modes, starts)
        return Schedule(
            place(self.project, a, self.modes[j][chosen[j]], time(begins[j]), time(ends[j]))
            for j, a in enumerate(self.project.activities, self.offset)
        )

    def limit(self, finish: Moment | None) -> int:
        if finish is None:
            return NEVER
        return min(self.ticks.of(self.project.clock.at_finish(finish)), NEVER)

    def _lengths(self, activity: Activity, modes: list[Mode]) -> list[Length]:
        clock, ticks = self.project.clock, self.ticks
        if activity.fixed:
            span = self.project.fixed[activity.id]
            return [Length(ticks.of(span.finish - span.start), 0)]
        return [
            Length(
                ticks.of(clock.duration(activity, m)), ticks.number(clock.calendar_of(activity, m))
            )
            for m in modes
        ]

    def _release(self, activity: Activity) -> int:
        if activity.fixed:
            return self.ticks.of(self.project.fixed[activity.id].start)
        return 0 if activity is _EMPTY else self.ticks.of(self.project.release(activity))

    def _edges(self) -> list[Edge]:
        own = self.index.values()
        edges = [edge for j in own if not self.activities[j].fixed for edge in self._edges_into(j)]
        if self.offset:
            led, leading = {edge.after for edge in edges}, {edge.before for edge in edges}
            edges += [Edge(0, j) for j in own if j not in led]
            edges += [Edge(j, self.size - 1) for j in own if j not in leading]
        return edges

    def _edges_into(self, j: int) -> Iterator[Edge]:
        clock, ticks = self.project.clock, self.ticks
        for link in self.project.links[self.activities[j].id]:
            before, kind = self.index[link.predecessor], TO_FINISH * link.to_finish
            progress = self.activities[before].progress
            if progress and link.from_start:  # that start is history, and counts from time 0
                time = clock.after_lag(link, clock.at_start(progress.actual_start))
                yield Edge(0, j, kind, ticks.of(max(time, 0)))
            elif link.lag or link.calendar:
                lag, calendar = ticks.of(clock.lag(link)), ticks.number(clock.lag_calendar(link))
                yield Edge(before, j, kind | FROM_START * link.from_start, lag, calendar)
            else:
                yield Edge(before, j, kind | FROM_START * link.from_start)


def _has_dummies(project: Project) -> bool:
    """Whether the first and last activities are empty, and come before and after all others."""
    activities, links = project.activities, project.links
    leading = {link.predecessor for own in links.values() for link in own}
    return (
        len(activities) > 2
        and not any(a.progress or a.fixed for a in activities)
        and all(
            len(a.modes) == 1 and not a.modes[0].duration for a in (activities[0], activities[-1])
        )
        and all(links[a.id] for a in activities[1:])
        and all(a.id in leading for a in activities[:-1])
    )
