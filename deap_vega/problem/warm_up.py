"""Compiling or loading every kernel ahead of a run, so that it takes nothing from a time limit."""

import sys
from contextlib import nullcontext
from functools import cache

import numpy as np
from filelock import FileLock

from deap_vega.kernels.decode import decode
from deap_vega.kernels.jit import cache_folder
from deap_vega.kernels.lists import random_list
from deap_vega.kernels.niches import admit_all, empty_population
from deap_vega.kernels.offspring import breed_offspring
from deap_vega.model import Activity, Mode, Objective, Project
from deap_vega.problem.guide import make_guide
from deap_vega.problem.problem import Problem


@cache
def warm_up(announce: bool = True) -> None:
    """Of several processes that start cold, one compiles and the others wait and then load."""
    folder = cache_folder()
    if folder is not None and (folder / "ready").exists():
        _call_each()
        return
    if announce:
        once = (
            "once; later runs start at once" if folder else "each run: no cache folder is writable"
        )
        print(f"deap-vega: compiling the search for this machine ({once})", file=sys.stderr)
    with FileLock(folder / "lock") if folder else nullcontext():
        _call_each()
        if folder:
            (folder / "ready").touch()


def _call_each() -> None:
    project = Project([Activity("a", [Mode(1)])])
    problem = Problem(project, Objective.of(project))
    p, s, guide = problem.arrays, problem.scratch, make_guide(problem, problem.leanest_modes)
    population, none = empty_population(1, problem.size, guide.reach), np.zeros(0, np.int32)
    random_list(p, s, population.genes[0], 0)
    decode(p, s, population.genes, np.zeros(1))
    breed_offspring(p, s, guide, population, none, none, 1, 0)
    admit_all(population, population.genes, population.scores, 0)
