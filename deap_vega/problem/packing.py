"""Building the kernels' arrays and their working memory."""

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
from deap_vega.model import Mode, Objective, Resource
from deap_vega.model.values import to_cents
from deap_vega.problem.network import Edge, Network

_MIRRORED = {FROM_START: TO_FINISH, TO_FINISH: FROM_START}
_DENSE_BYTES = 50_000_000


def build_arrays(network: Network, goal: Objective, scale: int) -> tuple[Arrays, list[Resource]]:
    """The arrays, and the budgets that their columns stand for."""
    project, activities = network.project, network.activities
    modes = [mode for usable in network.modes for mode in usable]
    first_mode = np.cumsum([0, *network.mode_counts], dtype=np.int32)
    duration = np.array([mode.duration for mode in modes], np.int32)
    amounts = _amounts(modes, project.resources)
    greatest = np.maximum.reduceat(amounts, first_mode[:-1]).sum(axis=0)
    renewable, spent = _binding(project.resources, greatest)
    budgets = [project.resources[k] for k in spent]
    times, capacities = _capacity_steps(
        [project.resources[k] for k in renewable], greatest[renewable]
    )
    priced = goal.kind == "cost"
    unit = 100 * scale if priced else 1
    windows = any(a.earliest_start or a.latest_finish is not None for a in activities)
    small = duration.max() <= LANES and capacities.max(initial=0) <= LANE_MAX
    arrays = Arrays(
        first_mode,
        duration,
        (amounts[:, renewable] * (duration > 0)[:, None]).astype(np.int32, order="C"),
        np.ascontiguousarray(amounts[:, spent]),
        np.array([int(project.mode_cost(m) * unit) if priced else 0 for m in modes], np.int64),
        np.array([budget.capacity for budget in budgets], np.int64),
        *_link_tables(network.edges, network.size),
        release=np.array([a.earliest_start for a in activities], np.int32),
        due=np.array([_or_never(a.latest_finish) for a in activities], np.int32),
        step_time=times,
        step_capacity=capacities,
        horizon=project.horizon,
        deadline=_or_never(goal.deadline),
        period_cost=to_cents(goal.period_cost) if priced and scale == 1 else 1,
        ceiling=int(goal.value(project.greatest_cost, project.horizon) * unit) + scale - 1,
        unit=unit,
        plain=not (windows or any(kind or lag for _, _, kind, lag in network.edges)),
        dense=bool(small) and project.horizon * len(renewable) <= _DENSE_BYTES,
    )
    return arrays, budgets


def _amounts(modes: list[Mode], resources: tuple[Resource, ...]) -> Longs:
    column = {resource.name: k for k, resource in enumerate(resources)}
    table = np.zeros((len(modes), len(resources)), np.int64)
    for row, mode in zip(table, modes, strict=True):
        for name, amount in mode.demands.items():
            row[column[name]] = amount
    return table


def _binding(resources: tuple[Resource, ...], greatest: Longs) -> tuple[list[int], list[int]]:
    """The renewables, and the budgets, that the greatest possible load would exceed."""
    renewable: list[int] = []
    spent: list[int] = []
    for k, resource in enumerate(resources):
        if any(c is not None and c < greatest[k] for _, c in resource.capacity_steps()):
            (renewable if resource.renewable else spent).append(k)
    return renewable, spent


def _or_never(time: int | None) -> int:
    return NEVER if time is None else time


def _link_tables(edges: list[Edge], size: int) -> tuple[Ints, Any, Ints, Ints]:
    incoming: list[list[list[tuple[int, int, int]]]] = [[[] for _ in range(size)] for _ in "fb"]
    for before, after, kind, lag in edges:
        incoming[0][after].append((before, lag, kind))
        incoming[1][before].append((after, lag, _MIRRORED.get(kind, kind)))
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


def new_scratch(arrays: Arrays) -> Scratch:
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
