"""The translation between the model and the kernels' arrays, in both directions."""

import heapq
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from deap_vega.kernels.arrays import (
    FROM_START,
    LINK_GROUP,
    NEVER,
    TO_FINISH,
    Arrays,
    Ints,
    Longs,
    Scratch,
)
from deap_vega.kernels.lanes import LANE_MAX, LANES
from deap_vega.kernels.sorting import BUCKETS
from deap_vega.model import Activity, Mode, Objective, Placement, Project, Resource, Schedule
from deap_vega.model.values import from_cents, to_cents

Edge = tuple[int, int, int, int]  # from, to, kind, lag
_KINDS = {"FS": 0, "SS": FROM_START, "FF": TO_FINISH, "SF": FROM_START | TO_FINISH}
_MIRRORED = {0: 0, FROM_START: TO_FINISH, TO_FINISH: FROM_START, _KINDS["SF"]: _KINDS["SF"]}
_EMPTY = Activity("empty", [Mode(0)])
_DENSE_BYTES = 50_000_000


@dataclass(frozen=True)
class Solution:
    """A schedule as arrays, with its objective in the unit of `Arrays.cost`."""

    modes: Ints
    starts: Ints
    value: int


class Problem:
    """A project and an objective, numbered for the kernels.

    A benchmark file's dummy jobs are activities 0 and n + 1. Any other project gets two empty
    ones around its own, and then `offset` is 1. Only usable modes are numbered.

    With `soonest`, a cost objective with no period cost breaks its ties by the makespan: each
    cent then counts `scale` units, more than any makespan. Where that would not stay exact in a
    float, `scale` is 1 and ties are not broken.
    """

    def __init__(self, project: Project, goal: Objective, *, soonest: bool = False) -> None:
        self.project, self.goal = project, goal
        exact = (to_cents(project.greatest_cost) + 1) * (project.horizon + 1) < 2**50
        self.scale = project.horizon + 1 if soonest and exact else 1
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
        self.renewables: list[Resource] = []
        self.budgets: list[Resource] = []
        self.arrays = self._arrays()
        self._local = threading.local()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, ({k: v for k, v in vars(self).items() if k != "_local"},)

    @property
    def scratch(self) -> Scratch:
        """This thread's working memory."""
        try:
            scratch: Scratch = self._local.scratch
        except AttributeError:
            scratch = self._local.scratch = _new_scratch(self.arrays)
        return scratch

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
        starts, finishes = self.arrays.release.tolist(), [0] * self.size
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

    def solution(self, modes: Ints, starts: Ints) -> Solution:
        p, chosen = self.arrays, self.arrays.first_mode[:-1] + modes
        own = slice(self.offset, self.size - self.offset)
        makespan = int((starts + p.duration[chosen])[own].max())
        return Solution(
            modes.copy(), starts.copy(), int(p.cost[chosen].sum()) + p.period_cost * makespan
        )

    def is_feasible(self, fitness: float) -> bool:
        """Whether a fitness from the kernels is an objective, and not a penalty."""
        return fitness <= self.arrays.ceiling / self.arrays.unit

    def objective(self, value: int) -> Decimal:
        """A solution's value, or a bound on it, in the user's unit."""
        return from_cents(value // self.scale) if self.goal.kind == "cost" else Decimal(value)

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

    def _arrays(self) -> Arrays:
        project, goal = self.project, self.goal
        modes = [mode for usable in self.modes for mode in usable]
        first_mode = np.cumsum([0, *self.mode_counts], dtype=np.int32)
        duration = np.array([mode.duration for mode in modes], np.int32)
        demand, use, greatest = self._binding_tables(modes, first_mode)
        step_time, step_capacity = _capacity_steps(self.renewables, greatest)
        release = np.array([a.earliest_start for a in self.activities], np.int32)
        due = np.array([_or_never(a.latest_finish) for a in self.activities], np.int32)
        priced = goal.kind == "cost"
        unit = 100 * self.scale if priced else 1
        return Arrays(
            first_mode,
            duration,
            (demand * (duration > 0)[:, None]).astype(np.int32, order="C"),
            np.ascontiguousarray(use),
            np.array([int(project.mode_cost(m) * unit) if priced else 0 for m in modes], np.int64),
            np.array([budget.capacity for budget in self.budgets], np.int64),
            *_link_tables(self.edges, self.size),
            release,
            due,
            step_time,
            step_capacity,
            horizon=project.horizon,
            deadline=_or_never(goal.deadline),
            period_cost=to_cents(goal.period_cost) if priced and self.scale == 1 else 1,
            ceiling=int(goal.value(project.greatest_cost, project.horizon) * unit) + self.scale - 1,
            unit=unit,
            plain=not any(kind or lag for _, _, kind, lag in self.edges)
            and not release.any()
            and bool((due == NEVER).all()),
            dense=bool(duration.max() <= LANES and step_capacity.max(initial=0) <= LANE_MAX)
            and project.horizon * len(self.renewables) <= _DENSE_BYTES,
        )

    def _binding_tables(self, modes: list[Mode], first_mode: Ints) -> tuple[Longs, Longs, Longs]:
        """Demands and uses of the resources that can run out, and each renewable's greatest load."""
        resources = self.project.resources
        column = {resource.name: k for k, resource in enumerate(resources)}
        table = np.zeros((len(modes), len(resources)), np.int64)
        for row, mode in zip(table, modes, strict=True):
            for name, amount in mode.demands.items():
                row[column[name]] = amount
        greatest = np.maximum.reduceat(table, first_mode[:-1]).sum(axis=0)
        for resource, most in zip(resources, greatest, strict=True):
            if any(c is not None and c < most for _, c in resource.capacity_steps()):
                (self.renewables if resource.renewable else self.budgets).append(resource)
        renewables = [column[resource.name] for resource in self.renewables]
        budgets = [column[resource.name] for resource in self.budgets]
        return table[:, renewables], table[:, budgets], greatest[renewables]


def _restore(fields: dict[str, Any]) -> Problem:
    problem = Problem.__new__(Problem)
    vars(problem).update(fields, _local=threading.local())
    return problem


def _or_never(time: int | None) -> int:
    return NEVER if time is None else time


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


def _link_tables(edges: list[Edge], size: int) -> tuple[Ints, Any, Ints, Ints]:
    incoming: list[list[list[tuple[int, int, int]]]] = [[[] for _ in range(size)] for _ in "fb"]
    for before, after, kind, lag in edges:
        incoming[0][after].append((before, lag, kind))
        incoming[1][before].append((after, lag, _MIRRORED[kind]))
    for direction in incoming:
        for links in direction:
            links += links[:1] * (-len(links) % LINK_GROUP)
    first = np.array([np.cumsum([0, *map(len, direction)]) for direction in incoming], np.int32)
    table = np.zeros((3, 2, first.max()), np.int32)
    for d, direction in enumerate(incoming):
        table[:, d, : first[d, -1]] = np.array([link for links in direction for link in links]).T
    return first, table[0].astype(np.uint32), table[1].copy(), table[2].copy()


def _capacity_steps(renewables: list[Resource], greatest: Longs) -> tuple[Ints, Longs]:
    """All renewables' capacities on one time line. An unlimited one is its greatest load."""
    steps = [resource.capacity_steps() for resource in renewables]
    times = np.array(sorted({0, *(time for own in steps for time, _ in own)}), np.int32)
    table = np.zeros((len(times), len(renewables)), np.int64)
    for k, own in enumerate(steps):
        capacities = np.array([greatest[k] if c is None else min(c, greatest[k]) for _, c in own])
        table[:, k] = capacities[np.searchsorted([time for time, _ in own], times, "right") - 1]
    return times, table


def _new_scratch(arrays: Arrays) -> Scratch:
    size, renewables = len(arrays.release), arrays.demand.shape[1]
    periods = arrays.horizon + 2 * LANES if arrays.dense else 0
    segments = 0 if arrays.dense else 2 * size + len(arrays.step_time) + 1
    return Scratch(
        free=np.zeros((renewables, periods), np.uint8),
        times=np.zeros(segments, np.int32),
        left=np.zeros((segments, renewables), np.int64),
        extent=np.array([periods], np.int64),
        finish=np.zeros(size, np.int32),
        keys=np.zeros(size, np.int32),
        sorted_list=np.zeros(size, np.int32),
        counts=np.zeros(BUCKETS + 1, np.int32),
        spare=np.zeros(len(arrays.budget), np.int64),
        fixed=np.zeros(size, np.int32),
        child=np.zeros((3, size), np.int32),
        random=np.zeros(1, np.uint64),
    )
