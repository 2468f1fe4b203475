"""The loop's steps over many hosts, made of a toolbox's operators on single ones.

A toolbox can register its own `breed` or `infect_all` in their place, as the tuned one does.
"""

from collections.abc import Callable
from random import Random
from typing import Any

from deap_vega.evolution.budget import Budget
from deap_vega.evolution.draws import GLOBAL
from deap_vega.model import InputError


def breed(
    toolbox: Any, hosts: list[Any], budget: Budget, *, p_cross: float = 1.0, rng: Random = GLOBAL
) -> list[Any]:
    """Pair the hosts at random, cross each pair with probability `p_cross`, and mutate all."""
    children = [toolbox.clone(host) for host in rng.sample(hosts, min(len(hosts), budget.left))]
    for i in range(1, len(children), 2):
        if rng.random() < p_cross:
            children[i - 1], children[i] = toolbox.mate(children[i - 1], children[i])
    return unevaluated([toolbox.mutate(child)[0] for child in children])


def no_children(toolbox: Any, hosts: list[Any], budget: Budget) -> list[Any]:
    """The paper's VE leaves everything to the viruses."""
    return []


def infect_all(
    toolbox: Any,
    virus_toolbox: Any,
    virus: Any,
    hosts: list[Any],
    places: list[int],
    budget: Budget,
    finish: Callable[[Any], Any] = lambda host: host,
) -> tuple[list[float], list[float]]:
    """Infect the hosts at these places, and keep each result only if it is fitter.

    With several objectives, fitter means no worse in any: a front must not lose its far end.

    Returns their fitness before and after, rejected infections included.
    """
    infected = [virus_toolbox.infect(virus, toolbox.clone(hosts[place]))[0] for place in places]
    infected = evaluate_invalid(toolbox, unevaluated(list(map(finish, infected))), budget)
    before = []
    for place, host in zip(places, infected, strict=False):  # the budget may run out midway
        before.append(_loss(hosts[place]))
        if host.fitness.dominates(hosts[place].fitness):
            hosts[place] = host
    return before, [_loss(host) for host in infected]


def _loss(host: Any) -> float:
    """The first objective, turned so that lower is better whatever the sign of its weight."""
    return float(-host.fitness.wvalues[0] / abs(host.fitness.weights[0]))


def evaluate_invalid(toolbox: Any, hosts: list[Any], budget: Budget) -> list[Any]:
    """Evaluate through `toolbox.map`. Returns the hosts with a fitness: all, budget allowing."""
    invalid = [host for host in hosts if not host.fitness.wvalues]
    if not invalid:
        return hosts
    del invalid[budget.left :]
    for host, values in zip(invalid, toolbox.map(toolbox.evaluate, invalid), strict=True):
        host.fitness.values = values
        if any(value != value for value in host.fitness.wvalues):
            raise InputError(f"evaluate returned {values}; NaN has no rank, but infinity has")
        budget.used += 1
        if not budget.left:
            break
    return [host for host in hosts if host.fitness.wvalues]


def unevaluated(hosts: list[Any]) -> list[Any]:
    for host in hosts:
        del host.fitness.values
    return hosts
