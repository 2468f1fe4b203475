"""The compiled decoder against the plain one, on plans with every feature."""

import numpy as np
import pytest

from deap_vega.evolution.evaluation import decode_all
from deap_vega.kernels.arrays import LIST, MODES, STARTS
from deap_vega.kernels.lists import random_list
from deap_vega.model import Objective, check
from deap_vega.problem.problem import Problem
from deap_vega.problem.serial import serial_solution
from tests.real_plans import random_plan


@pytest.mark.parametrize("kind", ["cost", "makespan"])
def test_both_decoders_give_the_same_valid_schedule(kind):
    feasible = 0
    for seed in range(40):
        project = random_plan(seed, size=9)
        problem = Problem(project, Objective.of(project, kind))
        genes = np.zeros((1, 3, problem.size), np.int32)
        genes[0, MODES] = np.random.default_rng(seed).integers(problem.mode_counts)
        random_list(problem.arrays, problem.scratch, genes[0], seed)
        fitness = decode_all(problem, genes).item()
        plain = serial_solution(problem, genes[0, LIST].tolist(), genes[0, MODES])
        assert problem.is_feasible(fitness) == (plain is not None)
        if plain:
            feasible += 1
            assert plain.starts.tolist() == genes[0, STARTS].tolist()
            assert fitness == pytest.approx(plain.value / problem.arrays.unit, rel=1e-12)
            assert check(project, problem.schedule(plain.modes, plain.starts)) == []
    assert feasible >= 10
