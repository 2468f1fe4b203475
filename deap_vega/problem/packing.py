"""Building the kernels' arrays and their working memory."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from deap_vega.kernels.arrays import (
    FIRST_SEGMENT,
    FROM_START,
    KIND_BITS,
    LINK_GROUP,
    NEVER,
    TO_FINISH,
    Arrays,
    Ints,
    Longs,
    Scratch,
)
from deap_vega.kernels.lanes import LANE_MAX, LANES, READY_LANES, READY_MAX
from deap_vega.kernels.screening import MODE_LANES
from deap_vega.kernels.sorting import BUCKETS
from deap_vega.problem.capacities import Limit
from deap_vega.problem.network import Edge, Network
from deap_vega.problem.prices import Prices
from deap_vega.problem.ticks import TickCalendar

_MIRRORED = {FROM_START: TO_FINISH, TO_FINISH: FROM_START}
_DENSE_BYTES = 50_000_000
_LANES_PER_LIST = 6  # resources that the dense profile handles in the time of one list of segments


def build_arrays(
    network: Network, prices: Prices, renewables: list[Limit], budgets: list[Limit], deadline: int
) -> Arrays:
    lengths = np.array([length for own in network.lengths for length in own], np.int32)
    demand, calendars = _table(renewables, len(lengths), np.int32), network.ticks.calendars
    users, resources = np.nonzero(demand)
    first_need = np.searchsorted(users, np.arange(len(lengths) + 1))
    due = _due_table(network, prices)
    windows = any(network.release) or due.min() < NEVER or len(calendars) > 1
    plain = not (windows or any(edge.kind or edge.lag or edge.calendar for edge in network.edges))
    dense = (
        len(calendars) == 1
        and lengths[:, 0].max() <= LANES
        and all(
            limit.peak <= LANE_MAX and max(limit.amounts.values()) <= LANE_MAX
            for limit in renewables
        )
        and prices.horizon * len(renewables) <= _DENSE_BYTES
        and len(renewables) <= _LANES_PER_LIST * max(len(users) / len(lengths), 1)
    )
    return Arrays(
        np.cumsum([0, *network.mode_counts], dtype=np.int32),
        lengths[:, 0].copy(),
        demand,
        np.column_stack([first_need, [*lengths[:, 1], 0]]).astype(np.int32, order="C"),
        np.column_stack([resources, demand[users, resources]]).astype(np.int32, order="C"),
        _table(budgets, len(lengths), np.int64),
        np.array(prices.modes, np.int64),
        np.array([budget.peak for budget in budgets], np.int64),
        *_link_tables(network.edges, network.size, LINK_GROUP if plain else 1),
        _followers(network, plain and prices.horizon <= READY_MAX),
        np.array(network.release, np.int32),
        due,
        np.array(prices.targets, np.int64).reshape(-1, 5),
        *_capacity_tables(renewables, network.size),
        *_calendar_tables(calendars),
        project_calendar=network.ticks.number(network.project.clock.project_calendar),
        horizon=prices.horizon,
        deadline=deadline,
        period_cost=prices.tick,
        ceiling=prices.ceiling,
        unit=prices.unit,
        late_cost=float(prices.late),
        penalty=prices.penalty,
        plain=plain,
        dense=bool(dense),
    )


def _table(limits: list[Limit], modes: int, kind: type) -> Any:
    table: Any = np.zeros((modes, len(limits)), kind)
    for k, limit in enumerate(limits):
        table[list(limit.amounts), k] = list(limit.amounts.values())
    return table


def _due_table(network: Network, prices: Prices) -> Ints:
    soft = network.due.copy()
    for j, activity in enumerate(network.activities):
        if activity.fixed:  # so that a backward pass also puts it in its place
            soft[j] = network.release[j] + network.lengths[j][0].ticks
    for j, on_start, limit, _, _ in prices.targets:
        finish = limit + on_start * max(length.ticks for length in network.lengths[j])
        soft[j] = min(soft[j], max(finish, network.earliest[1][j]))
    return np.array([network.due, soft], np.int32)


def _link_tables(edges: list[Edge], size: int, group: int) -> tuple[Ints, Any, Ints, Ints]:
    incoming: list[list[list[tuple[int, int, int]]]] = [[[] for _ in range(size)] for _ in "fb"]
    for before, after, kind, lag, calendar in edges:
        incoming[0][after].append((before, lag, kind | calendar << KIND_BITS))
        incoming[1][before].append((after, lag, _MIRRORED.get(kind, kind) | calendar << KIND_BITS))
    for direction in incoming:
        for links in direction:
            links += links[:1] * (-len(links) % group)
    first = np.array([np.cumsum([0, *map(len, direction)]) for direction in incoming], np.int32)
    table = np.zeros((3, 2, first.max()), np.int32)
    for d, direction in enumerate(incoming):
        rows = np.array([link for links in direction for link in links])
        table[:, d, : first[d, -1]] = rows.clip(-NEVER, NEVER).T
    return first, table[0].astype(np.uint32), table[1].copy(), table[2].copy()


def _followers(network: Network, possible: bool) -> Any:
    """Empty, unless a word of bits for all activities is less work than each one's links."""
    words = -(-network.size // READY_LANES)
    if not possible or words * network.size > len(network.edges):
        return np.zeros((2, network.size, 0), np.uint32)
    table = np.zeros((2, network.size, words), np.uint32)
    before, after = np.array([edge[:2] for edge in network.edges]).T
    for own, one, other in ((table[0], before, after), (table[1], after, before)):
        bits = (1 << other % READY_LANES).astype(np.uint32)
        np.bitwise_or.at(own, (one, other // READY_LANES), bits)
    return table


def _capacity_tables(renewables: list[Limit], size: int) -> tuple[Ints, Longs]:
    """Each booking can add two segments, and one more row closes a resource's list."""
    first_step = accumulate((len(limit.steps) for limit in renewables), initial=0)
    rows = (len(limit.steps) + 2 * min(len(limit.amounts), size) + 1 for limit in renewables)
    table = np.array(list(zip(first_step, accumulate(rows, initial=0), strict=True)), np.int32)
    steps = [step for limit in renewables for step in limit.steps]
    return table, np.array(steps, np.int64).reshape(-1, 2)


def _calendar_tables(calendars: Sequence[TickCalendar]) -> tuple[Longs, Longs]:
    rows: list[tuple[int, ...]] = []
    shifts: list[tuple[int, int]] = []
    for own in calendars:
        week = own.week_begin, own.week_length, own.work_before, own.week_work
        rows.append((len(shifts), len(own.begins), *week))
        shifts += zip([*own.begins, NEVER], own.done, strict=False)
    return np.array(rows, np.int64), np.array(shifts, np.int64).reshape(-1, 2)


def new_scratch(arrays: Arrays) -> Scratch:
    size, renewables = len(arrays.release), arrays.demand.shape[1]
    periods = arrays.horizon + 2 * LANES if arrays.dense else 0
    segments = 0 if arrays.dense else arrays.resource_table[-1, FIRST_SEGMENT]
    rows = [arrays.cost, arrays.duration, 0 * arrays.cost, *arrays.use.T]
    return Scratch(
        free=np.zeros((renewables, periods), np.uint8),
        segments=np.zeros((segments, 2), np.int64),
        extent=np.full(max(renewables, 1) + 1, periods, np.int64),
        ready=_aligned(arrays.followers.shape[2] * READY_LANES)[None],
        modes=np.ascontiguousarray(np.pad(np.array(rows, float), ((0, 0), (0, MODE_LANES)))),
        finish=np.zeros(size, np.int32),
        keys=np.zeros(size, np.int32),
        sorted_list=np.zeros(size, np.int32),
        counts=np.zeros(BUCKETS + 1, np.int32),
        spare=np.zeros(len(arrays.budget), np.int64),
        child=np.zeros((3, size), np.int32),
        random=np.zeros(1, np.uint64),
    )


def _aligned(count: int) -> Any:
    """16-bit zeros that begin a cache line, so that no vector straddles two."""
    room = np.zeros(count + READY_LANES, np.int16)
    return room[-room.ctypes.data % 64 // 2 :][:count]
