"""The limits on resources that can bind, in whole units."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from deap_vega.model import InputError, Resource
from deap_vega.model.schedule import running_total
from deap_vega.model.values import Number
from deap_vega.problem.network import Network

_MOST_DEMAND = 2**31 - 1
_MOST_USE = 10**13
# An activity's number, its mode's number among all modes, and what that mode needs.
_Users = list[tuple[int, int, Number]]


class Limit(NamedTuple):
    """A resource's `amounts` by mode, within `steps` of (first tick, capacity)."""

    resource: Resource
    amounts: dict[int, int]
    steps: list[tuple[int, int]]

    @property
    def peak(self) -> int:
        return max(capacity for _, capacity in self.steps)


def binding_limits(network: Network) -> tuple[list[Limit], list[Limit]]:
    """Of the renewables and of the budgets, the limits that the greatest load would exceed."""
    project = network.project
    users: dict[str, _Users] = defaultdict(list)
    modes = ((j, m) for j, own in enumerate(network.modes) for m in own)
    for number, (j, mode) in enumerate(modes):
        for name, amount in mode.demands.items():
            if network.activities[j].remaining(mode) or not project.resource(name).renewable:
                users[name].append((j, number, amount))
    renewables: list[Limit] = []
    budgets: list[Limit] = []
    for resource in (r for r in project.resources if r.name in users):
        if resource.renewable:
            renewables += _renewable(network, resource, users[resource.name])
        else:
            budgets += _limit(resource, users[resource.name], [(0, resource.capacity)])
    return renewables, budgets


def _renewable(network: Network, resource: Resource, users: _Users) -> Iterator[Limit]:
    """Fixed activities take their part first.

    A resource that is not strict becomes a limit for each capacity that some demand exceeds. It
    binds only while that capacity holds, and cuts the demands down to it.
    """
    movable = [user for user in users if not network.activities[user[0]].fixed]
    steps = list(_free_steps(network, resource, users))
    most = max((amount for _, _, amount in movable), default=0)
    levels = {min(capacity, most) for _, capacity, _ in steps if capacity}
    if resource.strict or levels <= {most}:
        yield from _limit(resource, movable, [(time, free) for time, _, free in steps])
        return
    for level in sorted(levels):
        own = [
            (time, free if not capacity or min(capacity, most) == level else None)
            for time, capacity, free in steps
        ]
        yield from _limit(resource, [(j, m, min(amount, level)) for j, m, amount in movable], own)


def _free_steps(
    network: Network, resource: Resource, users: _Users
) -> Iterator[tuple[int, Number | None, Number | None]]:
    """Each step's first tick, its capacity, and what fixed activities leave of that."""
    project = network.project
    changes: dict[Number, Number] = defaultdict(int)
    for j, _, amount in users:
        if (activity := network.activities[j]).fixed:
            changes[project.fixed[activity.id].resume] += amount
            changes[project.fixed[activity.id].finish] -= amount
    loads, capacities = dict(running_total(changes)), dict(project.capacity_steps(resource))
    load: Number = 0
    capacity = resource.capacity
    for time in sorted(loads.keys() | capacities.keys()):
        load, capacity = loads.get(time, load), capacities.get(time, capacity)
        yield (
            network.ticks.of(time),
            capacity,
            None if capacity is None else max(capacity - load, 0),
        )


def _limit(
    resource: Resource, users: _Users, steps: Iterable[tuple[int, Number | None]]
) -> Iterator[Limit]:
    """Unless it never binds. Where it is unlimited, its capacity is the greatest load."""
    scale = math.lcm(*{amount.denominator for _, _, amount in users})
    amounts = {mode: int(amount * scale) for _, mode, amount in users}
    largest: dict[int, int] = defaultdict(int)
    for j, mode, _ in users:
        largest[j] = max(largest[j], amounts[mode])
    greatest = sum(largest.values())
    merged: list[tuple[int, int]] = []
    for time, free in steps:
        units = greatest if free is None else min(math.floor(free * scale), greatest)
        if not merged or units != merged[-1][1]:
            merged.append((time, units))
    if any(units < greatest for _, units in merged):
        if max(amounts.values()) > (_MOST_DEMAND if resource.renewable else _MOST_USE):
            raise InputError(
                f"resource {resource.name}: its amounts need steps of 1/{scale:,}, which is too "
                "fine for their size; round them"
            )
        yield Limit(resource, amounts, merged)
