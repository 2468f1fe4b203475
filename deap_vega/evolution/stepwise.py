"""The tuned generation one host at a time, through whatever a toolbox registers."""

import math
from collections.abc import Callable
from typing import Any

from deap_vega.evolution import batches
from deap_vega.evolution.budget import Budget
from deap_vega.evolution.host_toolbox import untouched
from deap_vega.evolution.tuned_operators import Operators
from deap_vega.evolution.types import Host, Virus
from deap_vega.kernels.improve import MOST_PASSES

CHILD_PASSES = MOST_PASSES + 1  # at the most, with its evaluation
INFECTED_SHARE = 0.1  # of the hosts, for each virus


def breed(operators: Operators, toolbox: Any, hosts: list[Host], budget: Budget) -> list[Host]:
    """A child for each host. One that is a copy of another is not worth an evaluation."""
    # Ours would each end in a repair and an improvement, and once is enough.
    mate = operators.cross if untouched(toolbox, "mate") else toolbox.mate
    mutate = operators.change if untouched(toolbox, "mutate") else toolbox.mutate
    count = min(len(hosts), math.ceil(budget.left / CHILD_PASSES))
    finish = _finisher(operators, toolbox, budget, count)
    children: list[Host] = []
    while len(children) < count and budget.left > len(children):
        pair = mate(*(toolbox.clone(operators.rng.choice(hosts)) for _ in range(2)))
        children += [finish(mutate(child)[0]) for child in pair[: count - len(children)]]
    fresh = {child.genes.tobytes(): child for child in batches.unevaluated(children)}
    for host in hosts:
        fresh.pop(host.genes.tobytes(), None)
    return list(fresh.values()) or children[:1]  # or a limit on schedules might never be reached


def infect_all(
    operators: Operators,
    toolbox: Any,
    virus_toolbox: Any,
    virus: Virus,
    hosts: list[Host],
    places: list[int],
    budget: Budget,
) -> tuple[list[float], list[float]]:
    """Infect some of the exposed hosts. Returns the fitness before and after of those improved."""
    count = math.ceil(min(INFECTED_SHARE * len(hosts), len(places), budget.left / CHILD_PASSES))
    chosen = operators.rng.sample(places, count)
    finish = _finisher(operators, toolbox, budget, count)
    outcome = batches.infect_all(toolbox, virus_toolbox, virus, hosts, chosen, budget, finish)
    improved = [(old, new) for old, new in zip(*outcome, strict=True) if new < old]
    return [old for old, _ in improved], [new for _, new in improved]


def _finisher(
    operators: Operators, toolbox: Any, budget: Budget, evaluations: int
) -> Callable[[Host], Host]:
    """Repairs and improves a host, and charges all passes since the last, wherever they were."""
    charged = operators.passes

    def finish(host: Any) -> Any:
        nonlocal charged
        (host,) = toolbox.repair(host)
        if budget.left >= evaluations + MOST_PASSES:
            (host,) = toolbox.improve(host)
        budget.used += operators.passes - charged
        charged = operators.passes
        return host

    return finish
