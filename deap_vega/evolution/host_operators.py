"""The paper's operators on hosts (its section 2.3.1)."""

from collections.abc import Sequence
from operator import attrgetter
from random import Random
from typing import Any, TypeVar

import numpy as np

from deap_vega.evolution.draws import GLOBAL, each_with
from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.types import FitnessMin, Host, require_same_weights
from deap_vega.kernels.arrays import MODES, Ints, Longs
from deap_vega.kernels.lists import random_list
from deap_vega.model import InputError, Result, Schedule
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_start import adapt

Individual = TypeVar("Individual")
_REDRAWS = 100


def initial_hosts(
    n: int, *, problem: Problem, fitness: type[Any] = FitnessMin, rng: Random = GLOBAL
) -> list[Host]:
    """The leanest mode vector, then `n - 1` that differ from it in one activity."""
    arrays = problem.arrays
    leanest = problem.leanest_modes
    spare = arrays.budget - arrays.use[arrays.first_mode[:-1] + leanest].sum(axis=0)
    flexible = [j for j, count in enumerate(problem.mode_counts) if count > 1]
    hosts = []
    for index in range(n):
        genes = np.zeros((3, problem.size), np.int32)
        random_list(arrays, problem.scratch, genes, rng.getrandbits(63))
        genes[MODES] = leanest
        if index and flexible:
            activity, mode = _affordable_change(problem, flexible, spare, rng)
            genes[MODES, activity] = mode
        hosts.append(Host.from_genes(genes, fitness()))
    return hosts


def random_host(*, problem: Problem, fitness: type[Any] = FitnessMin, rng: Random = GLOBAL) -> Host:
    """One host like those after the first of the initial population."""
    return initial_hosts(2, problem=problem, fitness=fitness, rng=rng)[1]


def given_host(
    activity_list: Any, modes: Any = None, *, problem: Problem, fitness: type[Any]
) -> Host:
    """A host from an activity list and modes, or from a Schedule or a Result."""
    source = activity_list.schedule if isinstance(activity_list, Result) else activity_list
    if isinstance(source, Schedule) and modes is None:
        genes, _ = adapt(problem, source)
    elif source is None or modes is None or isinstance(source, Schedule):
        raise InputError("a host is made from a schedule, or from an activity list and modes")
    elif len(source) != len(modes):
        raise InputError(f"the list has {len(source)} activities, but there are {len(modes)} modes")
    else:
        genes = Host(source, modes).genes
    decode_all(problem, genes[None])  # it refuses an unsound host, and fills in the starts
    return Host.from_genes(genes, fitness())


def clone(host: Host) -> Host:
    """The same as `copy.deepcopy`, without the cost of its dispatch."""
    return host.__deepcopy__({})


def _affordable_change(
    problem: Problem, flexible: list[int], spare: Longs, rng: Random
) -> tuple[int, int]:
    """A change that keeps within the budgets, or the last one drawn: the penalty ranks that."""
    for _ in range(_REDRAWS):
        activity = rng.choice(flexible)
        old = int(problem.leanest_modes[activity])
        new = _other_mode(old, problem.mode_counts[activity], rng)
        uses = problem.arrays.use[problem.arrays.first_mode[activity] :]
        if (uses[new] - uses[old] <= spare).all():
            break
    return activity, new


def _other_mode(mode: int, count: int, rng: Random) -> int:
    return (mode + rng.randrange(1, count)) % count


def mate(mother: Host, father: Host, *, rng: Random = GLOBAL) -> tuple[Host, Host]:
    """Cross two hosts in place, at random points p and q in 1..n."""
    n = len(mother) - 2
    return mate_at(mother, father, rng.randint(1, n), rng.randint(1, n))


def mate_at(mother: Host, father: Host, p: int, q: int) -> tuple[Host, Host]:
    """The mother becomes the daughter, and the father the son."""
    daughter, son = _child(mother, father, p, q), _child(father, mother, p, q)
    mother.activity_list, mother.modes = daughter
    father.activity_list, father.modes = son
    return mother, father


def _child(first: Host, second: Host, p: int, q: int) -> tuple[Ints, Ints]:
    head, others = first.activity_list[: p + 1], second.activity_list
    remaining = np.ones(len(others), bool)
    remaining.put(head, False)
    activity_list = np.concatenate((head, others[remaining.take(others)]))
    modes, early = second.modes.copy(), activity_list[: q + 1]
    modes.put(early, first.modes.take(early))
    return activity_list, modes


def mutate(host: Host, *, problem: Problem, p_mut: float, rng: Random = GLOBAL) -> tuple[Host]:
    """Swap neighbours that are not linked, and give activities other modes, in place."""
    n = len(host) - 2
    order, modes = host.activity_list, host.modes
    for i in each_with(p_mut, range(1, n), rng):
        this, following = order.item(i), order.item(i + 1)
        if this not in problem.predecessors[following]:
            order[i], order[i + 1] = following, this
    for activity in each_with(p_mut, range(1, n + 1), rng):
        if (count := problem.mode_counts[activity]) > 1:
            modes[activity] = _other_mode(modes.item(activity), count, rng)
    return (host,)


def select_best(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """The same as DEAP's `selBest`, but it compares tuples and not Fitness objects: faster."""
    require_same_weights(map(attrgetter("fitness.weights"), individuals))
    return sorted(individuals, key=attrgetter("fitness.wvalues"), reverse=True)[:k]
