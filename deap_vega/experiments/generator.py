"""Random projects that always have a schedule, and whose budgets bind.

A slower mode never needs more of any resource. So the slowest modes fit every budget, and each
budget is set between their use and that of the cheapest modes.
"""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from numbers import Real
from random import Random

from deap_vega.model import Activity, InputError, Mode, Project, Resource, limits
from deap_vega.model.values import whole

_GREATEST_DEMAND = 10


@dataclass
class _Draft:
    """A mode, with a demand for every resource: the renewable ones first."""

    duration: int
    demands: list[int]
    cost: int
    fixed_cost: int = 0


def generate(
    activities: int,
    *,
    modes: int = 3,
    renewables: int = 2,
    nonrenewables: int = 2,
    seed: int = 0,
    density: float = 1.5,
    resource_tightness: float = 0.75,
    budget_tightness: float = 0.5,
    max_price: int = 10,
    max_duration: int = 10,
) -> Project:
    """The same arguments give the same project. docs/experiments.md defines each of them."""
    _check_sizes(activities, modes, renewables, nonrenewables, max_duration)
    _check_shape(density, resource_tightness, budget_tightness)
    whole(max_price, "the highest price", 10**6)
    rng = Random(whole(seed, "seed", 2**53))
    names = [f"R{k + 1}" for k in range(renewables)] + [f"N{k + 1}" for k in range(nonrenewables)]
    # Prices are drawn even when there are none, so that they change nothing else that is drawn.
    prices = [math.ceil((1 - rng.random()) * max_price) for _ in names]
    table = [_modes(modes, max_duration, prices, renewables, rng) for _ in range(activities)]
    network = _network(activities, density, rng)
    if max_price and nonrenewables:
        _make_haste_pay(table)
    capacities = _capacities(table, network, range(renewables), resource_tightness)
    capacities += _budgets(table, range(renewables, len(names)), budget_tightness, max_price > 0)
    return Project(
        (_activity(j, table[j], network[j], names) for j in range(activities)),
        (
            Resource(name, capacities[k], renewable=k < renewables, unit_cost=prices[k])
            for k, name in enumerate(names)
        ),
        name=f"random-{activities}-{seed}",
    )


def _check_sizes(
    activities: int, modes: int, renewables: int, nonrenewables: int, max_duration: int
) -> None:
    whole(activities, "the number of activities", limits.MAX_ACTIVITIES, 1)
    whole(modes, "the number of modes", limits.MAX_MODES, 1)
    whole(renewables, "the number of renewable resources", limits.MAX_RESOURCES)
    whole(nonrenewables, "the number of nonrenewable resources", limits.MAX_RESOURCES)
    whole(activities * modes * (renewables + nonrenewables), "modes x resources", limits.MAX_TABLE)
    whole(max_duration, "the longest duration", limits.MAX_PERIOD, 1)
    if max_duration < modes:
        raise InputError(
            f"{modes} modes need {modes} different durations, but the longest is {max_duration}"
        )


def _check_shape(density: object, resource_tightness: object, budget_tightness: object) -> None:
    for what, value, most in (
        ("the density", density, 20),
        ("the resource tightness", resource_tightness, 1),
        ("the budget tightness", budget_tightness, 1),
    ):
        if not (isinstance(value, Real) and 0 <= float(value) <= most):
            raise InputError(f"{what} must lie between 0 and {most}, but is {value!r}")


def _modes(
    count: int, max_duration: int, prices: list[int], renewables: int, rng: Random
) -> list[_Draft]:
    """One activity's modes, from the quickest to the slowest."""
    amounts = range(1, _GREATEST_DEMAND + 1)
    columns = [sorted(rng.choices(amounts, k=count), reverse=True) for _ in prices]
    for column in columns[renewables:]:
        if count > 1 and column[0] == column[-1]:  # haste must take something from each budget
            column[0] += 1
    drafts = []
    for m, duration in enumerate(sorted(rng.sample(range(1, max_duration + 1), count))):
        demands = [column[m] for column in columns]
        spent = [price * demand for price, demand in zip(prices, demands, strict=True)]
        cost = duration * sum(spent[:renewables]) + sum(spent[renewables:])
        drafts.append(_Draft(duration, demands, cost))
    return drafts


def _network(activities: int, density: float, rng: Random) -> list[list[int]]:
    """Each activity's predecessors, all in the layer before its own, so no link is redundant."""
    width = math.sqrt(activities)
    network: list[list[int]] = []
    before = range(0)
    while (first := len(network)) < activities:
        layer = range(first, min(first + math.ceil(rng.uniform(0.5, 1.5) * width), activities))
        for _ in layer:
            count = min(int(density + rng.random()), len(before))
            network.append(sorted(rng.sample(before, count)))
        before = layer
    return network


def _cheapest(drafts: list[_Draft]) -> _Draft:
    """Of equally cheap modes the leanest, so that a budget which this breaks, they all break."""
    return min(reversed(drafts), key=lambda draft: draft.cost)


def _make_haste_pay(table: list[list[_Draft]]) -> None:
    """If the cheapest modes are also the leanest, give one activity's slower ones a fixed cost."""
    if all(_cheapest(drafts).demands[-1] == drafts[-1].demands[-1] for drafts in table):
        quickest, *slower = table[0]
        for draft in slower:
            draft.fixed_cost = max(quickest.cost + 1 - draft.cost, 0)
            draft.cost += draft.fixed_cost


def _capacities(
    table: list[list[_Draft]], network: list[list[int]], resources: range, tightness: float
) -> list[int]:
    """From the peak load of the quickest modes at their earliest, down to the largest demand."""
    quickest = [drafts[0] for drafts in table]
    finishes: list[int] = []
    for draft, predecessors in zip(quickest, network, strict=True):
        finishes.append(max((finishes[i] for i in predecessors), default=0) + draft.duration)
    capacities = []
    for k in resources:
        changes: Counter[int] = Counter()
        for draft, finish in zip(quickest, finishes, strict=True):
            changes[finish - draft.duration] += draft.demands[k]
            changes[finish] -= draft.demands[k]
        peak = max(accumulate(changes[time] for time in sorted(changes)))
        capacities.append(_between(max(draft.demands[k] for draft in quickest), peak, tightness))
    return capacities


def _budgets(
    table: list[list[_Draft]], resources: range, tightness: float, priced: bool
) -> list[int]:
    """From just below the use of the cheapest modes (unpriced: the quickest) to the least use."""
    wanted = [_cheapest(drafts) if priced else drafts[0] for drafts in table]
    budgets = []
    for k in resources:
        least = sum(drafts[-1].demands[k] for drafts in table)
        most = max(sum(draft.demands[k] for draft in wanted) - 1, least)
        budgets.append(_between(least, most, tightness))
    return budgets


def _between(least: int, most: int, tightness: float) -> int:
    return least + round((1 - tightness) * (most - least))


def _activity(j: int, drafts: list[_Draft], predecessors: list[int], names: list[str]) -> Activity:
    modes = (
        Mode(
            draft.duration,
            dict(zip(names, draft.demands, strict=True)),
            fixed_cost=draft.fixed_cost,
            name=str(m),
        )
        for m, draft in enumerate(drafts, 1)
    )
    return Activity(str(j + 1), modes, [str(i + 1) for i in predecessors])
