"""From a host to its fitness or its schedule."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numba import typeof

from deap_vega.evolution.types import Host
from deap_vega.kernels import decode as kernels
from deap_vega.kernels.arrays import MODES, STARTS, Floats, Ints
from deap_vega.model import InputError, Schedule
from deap_vega.problem.problem import Problem

# Numba takes longer to look at the types of its arguments than to decode a host. For one problem
# they never change, so the compiled function is called directly.
_decoders: WeakKeyDictionary[Problem, Callable[..., int]] = WeakKeyDictionary()


def decode_all(problem: Problem, genes: Ints) -> Floats:
    """Fill in the starts of a stack of hosts' genes, and return their fitness."""
    values = np.empty(len(genes))
    if (unsound := kernels.decode(problem.arrays, problem.scratch, genes, values)) >= 0:
        raise unsound_host(problem, genes[unsound])
    return values


def unsound_host(problem: Problem, genes: Ints) -> InputError:
    return InputError(_fault(problem, genes))


def _fault(problem: Problem, genes: Ints) -> str:
    if genes.shape != (3, problem.size):
        return f"the host has {genes.shape[-1]} activities, this project's have {problem.size}"
    order, modes, _ = genes.tolist()
    if sorted(order) != list(range(problem.size)):
        return f"the host's list must hold each activity from 0 to {problem.size - 1} once"
    for activity, (mode, count) in enumerate(zip(modes, problem.mode_counts, strict=True)):
        if not 0 <= mode < count:
            return f"the host gives activity {activity} mode {mode}, but it has 0 to {count - 1}"
    place = {activity: i for i, activity in enumerate(order)}
    before, after, *_ = next(e for e in problem.edges if place[e[0]] > place[e[1]])
    return f"the host lists activity {after} before its predecessor {before}"


def _decoded(host: Host, problem: Problem) -> tuple[Ints, float]:
    # A copy, so that evaluating leaves the same host behind on any worker.
    genes = np.array(host.genes, np.int32, order="C", ndmin=3)
    values = np.empty(1)
    arguments = problem.arrays, problem.scratch, genes, values
    if (decoder := _decoders.get(problem)) is None:
        dispatcher: Any = kernels.decode
        decoder = _decoders[problem] = dispatcher.compile(tuple(map(typeof, arguments)))
    if decoder(*arguments) >= 0:
        raise unsound_host(problem, genes[0])
    return genes[0], values.item()


def evaluate(host: Host, *, problem: Problem) -> tuple[float]:
    """The objective, or B + T + the excess over budgets and time limits if there is any."""
    return (_decoded(host, problem)[1],)


def evaluate_both(host: Host, *, problem: Problem) -> tuple[float, float]:
    """Cost and makespan. An infeasible host gets its penalty in both, so any other dominates it."""
    genes, value = _decoded(host, problem)
    if not problem.is_feasible(value):
        return value, problem.arrays.horizon + value
    makespan = max(problem.finishes(genes[MODES], genes[STARTS]))
    cost = problem.solution(genes[MODES], genes[STARTS]).value - problem.time_value(makespan)
    return cost / problem.arrays.unit, problem.calendar.worked(makespan) / problem.ticks.per_period


def decode(host: Host, *, problem: Problem) -> Schedule:
    """The host's schedule. Budgets, latest finishes and the deadline may be broken: see `check`."""
    genes, _ = _decoded(host, problem)
    return problem.schedule(genes[MODES], genes[STARTS])
