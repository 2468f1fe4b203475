"""Compiling or loading every kernel ahead of a run, so that it takes nothing from a time limit."""

import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from typing import Any

import numpy as np
from filelock import FileLock

from deap_vega.kernels.arrays import Arrays, Scratch
from deap_vega.kernels.breakout import new_penalties, shorten
from deap_vega.kernels.cache import cache_folder, failures, is_kept
from deap_vega.kernels.decode import decode
from deap_vega.kernels.guide import Guide
from deap_vega.kernels.lists import random_list
from deap_vega.kernels.niches import Population, admit_all, empty_population
from deap_vega.kernels.offspring import breed_offspring
from deap_vega.kernels.operators import FOUND, operate
from deap_vega.model import Activity, Mode, Objective, Project
from deap_vega.problem.guide import make_guide
from deap_vega.problem.problem import Problem

_SEARCH: list[Callable[..., Any]] = [random_list, decode, breed_offspring, admit_all, shorten]


@cache
def warm_up(announce: bool = True) -> None:
    make_ready(_SEARCH, _call_each, announce)


def is_compiled() -> bool:
    """Whether `warm_up` would return at once."""
    return bool(warm_up.cache_info().currsize) or all(map(is_kept, _SEARCH))


@cache
def warm_up_operators() -> None:
    """Apart from the rest, since only those who use the tuned toolboxes need to wait for it."""
    make_ready([operate], _call_operators, what="the tuned operators")


def make_ready(
    kernels: list[Callable[..., Any]],
    call_each: Callable[[], None],
    announce: bool = True,
    what: str = "the search",
) -> None:
    """Of several processes that start cold, one compiles and the others wait and then load."""
    if all(map(is_kept, kernels)):
        call_each()
        return

    def tell(words: str) -> None:
        if announce:
            print(f"deap-vega: {words}", file=sys.stderr)

    tell(f"compiling {what} for this machine (once; later runs start at once)")
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):  # without a lock, each compiles for itself
            cache_folder().mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(cache_folder() / "lock"))
        call_each()
    if failures:
        tell(
            f"compiled code cannot be kept in {cache_folder()}: {failures[0].strerror}; "
            "set NUMBA_CACHE_DIR to another folder, or each run has to compile it"
        )


def _call_each() -> None:
    p, s, guide, population = _sample()
    random_list(p, s, population.genes[0], 0)
    decode(p, s, population.genes, np.zeros(1))
    breed_offspring(p, s, guide, population, population.source.copy(), guide.shadow[None], 1, 0)
    admit_all(population, population.genes, population.scores, 0)
    shorten(p, s, guide, population.genes[0], new_penalties(p, guide, np.zeros(0, np.int64)), 0, 0)


def _call_operators() -> None:
    p, s, guide, population = _sample()
    operate(p, s, guide, FOUND, population.genes, guide.shadow, 0)


def _sample() -> tuple[Arrays, Scratch, Guide, Population]:
    project = Project([Activity("a", [Mode(1)])])
    problem = Problem(project, Objective.of(project))
    guide = make_guide(problem, problem.leanest_modes)
    return problem.arrays, problem.scratch, guide, empty_population(1, problem.size, guide.reach)
