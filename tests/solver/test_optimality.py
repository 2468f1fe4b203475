"""Every algorithm against exhaustive search, on tiny projects with every feature."""

from functools import cache

import pytest

from deap_vega import check, solve, tradeoff
from tests import reference
from tests.projects import random_project

SEEDS = range(40)
GOALS = [("makespan", None, None), ("cost", None, None), ("cost", "7.25", 9)]


@cache
def case(seed):
    project = random_project(seed, size=5, features=seed % 4 > 0, slack=(0.2, 0.5, 1)[seed % 3])
    return project, reference.least_costs(project)


def test_the_cases_are_varied():
    lengths = [len(case(seed)[1]) for seed in SEEDS]
    assert lengths.count(0) >= 3
    assert sum(length > 1 for length in lengths) >= 5


@pytest.mark.parametrize("algorithm", ["auto", "cp-sat"])
@pytest.mark.parametrize(("kind", "period_cost", "deadline"), GOALS)
def test_the_exact_algorithms_prove_the_true_optimum(algorithm, kind, period_cost, deadline):
    for project, curve in map(case, SEEDS):
        result = solve(
            project,
            kind,
            period_cost=period_cost,
            deadline=deadline,
            algorithm=algorithm,
            time_limit=60,
            workers=1,
        )
        best = reference.optimum(curve, result.goal)
        assert (result.status, result.objective) == (
            "infeasible" if best is None else "optimal",
            best,
        ), project.name
        assert result.lower_bound == best
        assert bool(result.reason) == (best is None)


@pytest.mark.parametrize(
    ("algorithm", "least_share"), [("tuned", 0.95), ("vega", 0.85), ("ga", 0.85), ("ve", 0.3)]
)
def test_evolution_is_sound_and_nearly_always_optimal(algorithm, least_share):
    hits = []
    for seed in SEEDS:
        (project, curve), (kind, period_cost, deadline) = case(seed), GOALS[seed // 4 % 3]
        limit = {"schedules": 3000} if algorithm == "tuned" else {"generations": 15}
        result = solve(
            project, kind, period_cost=period_cost, deadline=deadline, algorithm=algorithm, **limit
        )
        best = reference.optimum(curve, result.goal)
        if best is None:
            assert result.status in ("infeasible", "unknown")
            continue
        assert result.status != "infeasible"
        assert result.lower_bound <= best
        if result.schedule is not None:
            assert check(project, result.schedule, deadline) == []
            assert result.status == "feasible" or result.objective == best
        hits.append(result.objective == best)
    assert sum(hits) >= least_share * len(hits)


@pytest.mark.parametrize("algorithm", ["auto", "cp-sat"])
def test_large_amounts_give_no_false_proof(algorithm):
    """CP-SAT's default presolve certifies 165,512,424.67 here. Evolution finds the better one."""
    project = random_project(1075, size=11, amounts=10**6, slack=0.6)
    result = solve(project, algorithm=algorithm, workers=1, time_limit=60)
    assert (result.status, str(result.objective)) == ("optimal", "153476487.62")


def test_the_time_cost_curve_is_the_true_one():
    for project, curve in map(case, SEEDS):
        found = tradeoff(project, time_limit=120, workers=1)
        assert {point.makespan: point.cost for point in found} == curve, project.name
        assert found.complete
        assert all(p.status == "optimal" and p.lower_bound == p.cost for p in found)
        assert bool(found.reason) == (not curve)
