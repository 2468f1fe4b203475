import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deap_vega.evolution.evaluation import decode_all
from deap_vega.kernels.lists import random_list
from deap_vega.model import Activity, Availability, Mode, Objective, Project, Resource, check
from deap_vega.problem.problem import Problem
from tests import reference
from tests.projects import any_project


def random_genes(problem, seed, count=4):
    rng = random.Random(seed)
    genes = np.zeros((count, 3, problem.size), np.int32)
    for host in genes:
        random_list(problem.arrays, problem.scratch, host, rng.getrandbits(63))
        host[1] = [rng.randrange(modes) for modes in problem.mode_counts]
    return genes


@settings(max_examples=150)
@given(any_project, st.sampled_from(["cost", "makespan"]), st.sampled_from([None, 12]))
def test_the_compiled_decoder_equals_the_plain_one(project, kind, deadline):
    goal = Objective.of(project, kind, "2.50", deadline)
    problem = Problem(project, goal)
    genes = random_genes(problem, 0)
    ceiling = goal.value(project.greatest_cost, project.horizon)
    for (order, modes, starts), fitness in zip(genes, decode_all(problem, genes), strict=True):
        pairs = reference.listed(problem, order, modes)
        expected = reference.serial_schedule(project, pairs)
        if expected is None:
            assert fitness > ceiling
            continue
        assert problem.schedule(modes, starts) == expected
        late = [expected[a.id].finish - a.latest_finish for a, _ in pairs if a.latest_finish]
        late += [expected.makespan - deadline] if deadline else []
        fault = reference.excess(project, [m for _, m in pairs]) + sum(max(n, 0) for n in late)
        value = ceiling + fault if fault else goal.value(expected.cost(project), expected.makespan)
        assert fitness == pytest.approx(float(value), rel=1e-15)
        assert problem.is_feasible(fitness) == (not check(project, expected, deadline))


@pytest.mark.parametrize("capacity", [1, 255, 256, 65_536, 10**9])
@pytest.mark.parametrize("duration", [1, 63, 64, 65, 10**6])
def test_two_activities_that_fill_a_resource_run_in_turn(capacity, duration):
    full = [Mode(duration, {"crew": capacity})]
    project = Project([Activity("a", full), Activity("b", full)], [Resource("crew", capacity)])
    problem = Problem(project, Objective.of(project))
    assert problem.arrays.dense == (capacity <= 255 and duration <= 64)
    assert set(decode_all(problem, random_genes(problem, 0))) == {2 * duration}


def test_a_mode_that_fits_only_in_a_past_window_is_penalised():
    crane = Resource("crane", 0, availability=[Availability(2, 4, 1)])
    lift = [Mode(3, {"crane": 1})]
    project = Project([Activity("a", lift), Activity("b", lift)], [crane])
    problem = Problem(project, Objective.of(project))
    assert set(decode_all(problem, random_genes(problem, 0))) == {project.horizon + 1}


def test_unusable_modes_are_dropped_but_keep_their_numbers():
    modes = [Mode(1, {"crew": 3}), Mode(4, {"crew": 2})]
    project = Project([Activity("a", modes)], [Resource("crew", 2)])
    problem = Problem(project, Objective.of(project))
    genes = random_genes(problem, 0)
    decode_all(problem, genes)
    assert problem.mode_counts == [1, 1, 1]
    assert problem.schedule(genes[0, 1], genes[0, 2])["a"].mode == "2"


def test_random_lists_reach_every_order():
    project = Project([Activity(name, [Mode(1)], ["a"] if name == "c" else []) for name in "abc"])
    genes = random_genes(Problem(project, Objective.of(project)), 0, count=60)
    orders = {tuple(host[0].tolist()) for host in genes}
    assert orders == {(0, 1, 2, 3, 4), (0, 1, 3, 2, 4), (0, 2, 1, 3, 4)}
