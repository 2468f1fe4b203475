"""The paper's operators on viruses (its section 2.3.2). A host can be any mutable sequence."""

from collections.abc import Sequence
from copy import deepcopy
from random import Random
from typing import Any

from deap_vega.evolution.draws import GLOBAL, each_with
from deap_vega.evolution.types import WILDCARD, Virus

_INFINITE = 1e100  # as good as: sums and ratios of larger values could overflow


def _own(gene: Any) -> Any:
    """A gene that is a list, or a row of an array, must not be shared between individuals."""
    return gene if type(gene) is int else deepcopy(gene)


def infect(virus: Virus, host: Any) -> tuple[Any]:
    """Overwrite a host's genes, in place, wherever the virus has no wildcard."""
    for index, entry in enumerate(virus):
        if entry is not WILDCARD:
            host[index] = _own(entry)
    return (host,)


def copy(virus: Virus, host: Any, *, p_copy: float, rng: Random = GLOBAL) -> tuple[Virus]:
    """Let each entry take the host's gene with probability `p_copy`, in place."""
    for index in each_with(p_copy, range(len(virus)), rng):
        virus[index] = _own(host[index])
    return (virus,)


def cut(virus: Virus, *, p_cut: float, p_renew: float = 0.0, rng: Random = GLOBAL) -> tuple[Virus]:
    """Make each entry a wildcard with probability `p_cut`, in place.

    With no entry left a virus changes no host, so by the paper's rules it neither copies nor dies.
    With probability `p_renew` it dies all the same.
    """
    for index in each_with(p_cut, range(len(virus)), rng):
        virus[index] = WILDCARD
    if p_renew and not virus.length and rng.random() < p_renew:
        virus.life = -1.0
    return (virus,)


def new_virus(host: Any, toolbox: Any, p_infect: float) -> Virus:
    """A copy from a host onto all wildcards, by whatever the toolbox registers as `copy`."""
    virus: Virus = toolbox.copy(Virus([WILDCARD] * len(host), p_infect), host)[0]
    return virus


def initial_viruses(hosts: Sequence[Any], n: int, *, toolbox: Any) -> list[Virus]:
    return [toolbox.virus(toolbox.choose(hosts)) for _ in range(n)]


def no_viruses(hosts: Sequence[Any], n: int) -> list[Virus]:
    """The paper's GA leaves everything to the hosts."""
    return []


def expose(virus: Virus, count: int, *, p_maxinfect: float, rng: Random = GLOBAL) -> list[int]:
    """Compound the virus's rate, and draw the places of the hosts that it infects."""
    virus.rate = max(min((1 + virus.alpha) * virus.rate, p_maxinfect), 0.0)
    return each_with(virus.rate, range(count), rng)


def age(virus: Virus, before: Sequence[float], after: Sequence[float], *, gamma: float) -> None:
    """Set a virus's fitness, alpha and life from its hosts' fitness around the infection."""
    change = total_change(before, after)
    virus.fitness.values = (change,)
    # The paper's fitness is positive. A user's may be negated, to maximise it.
    if total := sum(abs(old) for old, _ in map(_finite, before, after)):
        virus.alpha -= change / total
    virus.life = gamma * virus.life - change


def total_change(before: Sequence[float], after: Sequence[float]) -> float:
    return sum(new - old for old, new in map(_finite, before, after))


def _finite(old: float, new: float) -> tuple[float, float]:
    """A step to or from an infinite penalty counts as large as the value on its other side."""
    if abs(old) < _INFINITE and abs(new) < _INFINITE:
        return old, new
    value = next((value for value in (old, new) if abs(value) < _INFINITE), 0.0)
    return value, value + (abs(value) or 1.0) * ((new > old) - (new < old))
