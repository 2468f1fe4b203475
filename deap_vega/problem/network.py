"""A project's activities, usable modes and links, by number."""

import heapq
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from deap_vega.kernels.arrays import FROM_START, TO_FINISH, Ints
from deap_vega.model import Activity, Mode, Placement, Project, Schedule

Edge = tuple[int, int, int, int]  # from, to, kind, lag
_KINDS = {"FS": 0, "SS": FROM_START, "FF": TO_FINISH, "SF": FROM_START | TO_FINISH}
_EMPTY = Activity("empty", [Mode(0)])


class Network:
    """A benchmark file's dummy jobs are activities 0 and n + 1.

    Any other project gets two empty ones around its own, and then `offset` is 1.
    """

    def __init__(self, project: Project) -> None:
        self.project = project
        self.offset = 0 if _has_dummies(project) else 1
        around = [_EMPTY] * self.offset
        self.activities = [*around, *project.activities, *around]
        self.size = len(self.activities)
        self.modes = [project.usable_modes(activity) for activity in self.activities]
        self.mode_counts = [len(modes) for modes in self.modes]
        self.edges = self._edges()
        self.predecessors: list[set[int]] = [set() for _ in self.activities]
        self.successors: list[set[int]] = [set() for _ in self.activities]
        for before, after, _, _ in self.edges:
            self.predecessors[after].add(before)
            self.successors[before].add(after)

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
        starts, finishes = [a.earliest_start for a in self.activities], [0] * self.size
        incoming: list[list[Edge]] = [[] for _ in starts]
        for edge in self.edges:
            incoming[edge[1]].append(edge)
        for j in self.ordered(range(self.size)):
            for before, _, kind, lag in incoming[j]:
                times = finishes if kind & TO_FINISH else starts
                times[j] = max(times[j], (starts if kind & FROM_START else finishes)[before] + lag)
            durations = [mode.duration for mode in self.modes[j]]
            starts[j] = max(starts[j], finishes[j] - max(durations))
            finishes[j] = max(finishes[j], starts[j] + min(durations))
        return starts, finishes

    @cached_property
    def finishers(self) -> list[int]:
        """The activities that can be the last to finish."""
        followed = {
            before for before, _, kind, lag in self.edges if not kind & FROM_START and lag >= 0
        }
        return [j for j in range(self.size) if j not in followed]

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
        """The schedule in the project's own ids and mode names."""
        chosen = zip(self.activities, self.modes, modes.tolist(), starts.tolist(), strict=True)
        placements = [
            Placement(activity.id, usable[mode].name, start, start + usable[mode].duration)
            for activity, usable, mode, start in chosen
        ]
        return Schedule(placements[self.offset : self.size - self.offset])

    def _edges(self) -> list[Edge]:
        index = {a.id: j for j, a in enumerate(self.project.activities, self.offset)}
        edges = [
            (index[link.predecessor], j, _KINDS[link.kind], link.lag)
            for j, activity in enumerate(self.activities)
            for link in activity.predecessors
        ]
        if self.offset:
            led, leading = {edge[1] for edge in edges}, {edge[0] for edge in edges}
            edges += [(0, j, 0, 0) for j in index.values() if j not in led]
            edges += [(j, self.size - 1, 0, 0) for j in index.values() if j not in leading]
        return edges


def _has_dummies(project: Project) -> bool:
    """Whether the first and last activities are empty, and come before and after all others."""
    first, last = project.activities[0], project.activities[-1]
    leading = {link.predecessor for a in project.activities for link in a.predecessors}
    return (
        len(project.activities) > 2
        and all(len(a.modes) == 1 and a.modes[0].duration == 0 for a in (first, last))
        and all(a.predecessors for a in project.activities[1:])
        and all(a.id in leading for a in project.activities[:-1])
    )
