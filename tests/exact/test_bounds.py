import numpy as np
import pytest

from deap_vega import Activity, Availability, Mode, Project, Resource
from deap_vega.exact.bounds import bottleneck_makespan, least_makespan, objective_bound
from deap_vega.exact.columns import relax_without_links
from deap_vega.exact.relaxation import relax
from deap_vega.model import Objective
from deap_vega.problem.problem import Problem
from tests.solver.test_optimality import SEEDS, case


def problem_of(project, *options):
    return Problem(project, Objective.of(project, *options))


def test_the_work_bound_counts_only_the_periods_that_a_resource_has():
    crane = Resource("crane", 2, availability=[Availability(1, 4, 0)])
    project = Project([Activity(id, [Mode(1, {"crane": 1})]) for id in "abcde"], [crane])
    assert least_makespan(problem_of(project)) == 7  # 2 in period 0, 2 in period 5, 1 in period 6


@pytest.mark.parametrize("method", [relax, relax_without_links])
def test_the_relaxation_worked_by_hand(method):
    # Each unit of steel saves 3.00, and there is steel for one and a half of the cheap modes.
    modes = [Mode(1, {"steel": 2}, fixed_cost=4), Mode(1, fixed_cost=10)]
    project = Project([Activity(id, modes) for id in "ab"], [Resource("steel", 3, renewable=False)])
    found = method(problem_of(project))
    assert found.bound == 2000 - 3 * 300 + 100
    assert found.shadow == pytest.approx([0, 600, 0, 600, 0, 0])
    assert found.shares[[1, 3]].sum() == pytest.approx(1.5)


def test_a_modes_floor_is_the_bound_with_that_mode_forced():
    modes = [Mode(1, fixed_cost=4), Mode(1, fixed_cost=10), Mode(3, fixed_cost=4)]
    found = relax(problem_of(Project([Activity("a", modes)])))
    assert found.floors[1:3].tolist() == [500, 1100]
    assert found.floors[3] <= 700


@pytest.mark.parametrize("kind", ["cost", "makespan"])
def test_no_bound_exceeds_the_true_optimum(kind):
    raised = 0
    for project, curve in (case(seed) for seed in SEEDS if case(seed)[1]):
        problem = problem_of(project, kind)
        best = min(problem.goal.value(cost, makespan) for makespan, cost in curve.items())
        linked, unlinked = relax(problem), relax_without_links(problem)
        assert problem.objective(objective_bound(problem, bottleneck_makespan(problem))) <= best
        if linked:
            assert unlinked.bound <= linked.bound <= best * problem.arrays.unit
            assert np.add.reduceat(
                unlinked.shares, problem.arrays.first_mode[:-1]
            ) == pytest.approx(1)
            raised += unlinked.bound > objective_bound(problem, least_makespan(problem))
    assert raised > 0
