"""The renewable resources that can make an activity wait, in the simulation's terms."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from deap_vega.model import Resource
from deap_vega.model.schedule import running_total
from deap_vega.model.values import Number
from deap_vega.problem.network import Network

# An activity's number, its mode's number among all modes, and what that mode needs.
_Users = list[tuple[int, int, Number]]


class Limit(NamedTuple):
    """Whole `amounts` by mode, and `steps` with the columns of `Rules.steps`.

    After its `last_change`, a resource stays on for any work that it would never have room for.
    Those modes are `stranded`. If it `falls`, work that has begun may have to stand still.
    """

    name: str
    amounts: dict[int, int]
    steps: list[tuple[float, float, float, bool]]
    last_change: int
    stranded: list[int]
    falls: bool


def limits(network: Network) -> Iterator[Limit]:
    """Unlike the search's, these hold the fixed activities, whose durations are uncertain too."""
    users: dict[str, _Users] = defaultdict(list)
    modes = ((j, mode) for j, own in enumerate(network.modes) for mode in own)
    for number, (j, mode) in enumerate(modes):
        for name, amount in () if network.activities[j].finished else mode.demands.items():
            users[name].append((j, number, amount))
    for resource in network.project.resources:
        if resource.renewable and (own := users[resource.name]):
            steps = network.project.capacity_steps(resource)
            total = sum(amount for _, _, amount in own)
            if any(capacity is not None and capacity < total for _, capacity in steps):
                yield _limit(network, resource, own)


def _limit(network: Network, resource: Resource, users: _Users) -> Limit:
    project = network.project
    scale = math.lcm(*{amount.denominator for _, _, amount in users})
    amounts = {mode: int(amount * scale) for _, mode, amount in users}
    changes: dict[Number, Number] = defaultdict(int)
    begins = set()
    for j, mode, _ in users:
        if span := network.activities[j].fixed and project.fixed[network.activities[j].id]:
            changes[span.resume] += amounts[mode]
            changes[span.finish] -= amounts[mode]
            begins.add(span.resume)
    loads, capacities = dict(running_total(changes)), dict(project.capacity_steps(resource))
    steps, load, units, last = [], 0.0, 0.0, max(capacities)
    for time in sorted(loads.keys() | capacities.keys()):
        load = float(loads.get(time, load))
        if time in capacities:
            units = math.inf if (given := capacities[time]) is None else float(given * scale)
        if time in capacities or time in begins:
            alone = time >= last or (units > 0 and not resource.strict)
            spare = math.inf if alone and not load else units - load
            steps.append((float(network.ticks.of(time)), units, spare, alone))
    final = units if resource.strict or not units else math.inf
    movable = (mode for j, mode, _ in users if not network.activities[j].fixed)
    falls = any(time > project.status_time for time in begins) or any(
        later[1] < earlier[1] for earlier, later in pairwise(steps)
    )
    stranded = [mode for mode in movable if amounts[mode] > final]
    return Limit(resource.name, amounts, steps, network.ticks.of(last), stranded, falls)
