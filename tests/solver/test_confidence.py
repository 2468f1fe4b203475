import pytest
from scipy import stats

import deap_vega as dv
from deap_vega import Activity, Estimate, Mode, Project, Resource
from deap_vega.model.uncertainty import Uncertainty
from deap_vega.problem.warm_start import adapt
from deap_vega.simulation.fitness import SimulatedFitness
from tests.real_plans import random_plan
from tests.simulation.plans import Trial

GAMBLE = Mode(3, name="gamble", estimate=Estimate(2, 3, 14))
STEADY = Mode(5, {"Money": 1}, name="steady", estimate=Estimate(4, 5, 6))
QUICK = {"schedules": 200, "workers": 1, "islands": 1, "samples": 4000}


def two_ways(money=None, ids="A", **more):
    activities = [Activity(id, [GAMBLE, STEADY], **more) for id in ids]
    return Project(activities, [Resource("Money", money, renewable=False)])


@pytest.mark.parametrize("algorithm", ["auto", "vega"])
def test_the_steady_mode_wins_at_80_and_the_gamble_at_5(algorithm):
    safe, bold = (dv.solve(two_ways(), confidence=p, algorithm=algorithm, **QUICK) for p in (80, 5))
    assert (safe.makespan, bold.makespan) == (5, 3)
    assert (safe.status, safe.lower_bound, safe.gap) == ("feasible", None, None)
    truth = stats.triang(0.5, 4, 2).ppf(0.8)
    assert safe.fitness == (pytest.approx(truth, abs=0.01),)
    assert safe.risk.p80 == pytest.approx(truth, abs=0.05) and safe.risk.p80 != safe.fitness[0]
    assert bold.risk.levels == [5, 50, 80, 95]


def test_the_search_finds_what_no_opening_proposes():
    """Of five side by side, even a small chance of a long overrun settles the 95th percentile."""
    rare = Mode(1, name="rare", estimate=Estimate(1, 1, 9))
    project = Project([Activity(id, [rare, Mode(7, name="sure")]) for id in "ABCDE"])
    result = dv.solve(project, confidence=95, **QUICK | {"schedules": 3000})
    assert result.risk.p95 == 7


def test_hard_limits_come_first():
    assert dv.solve(two_ways(money=0), confidence=80, **QUICK).makespan == 3
    assert dv.solve(two_ways(), confidence=80, deadline=4, **QUICK).makespan == 3
    assert dv.solve(two_ways(), confidence=80, deadline=2, **QUICK).status == "infeasible"


def test_a_due_date_is_kept_with_that_confidence_before_the_cost_counts():
    def chosen(due):
        project = two_ways(due=due).with_unit_costs({"Money": 100})
        return dv.solve(project, confidence=80, **QUICK).schedule["A"].mode

    assert (chosen(6), chosen(10)) == ("steady", "gamble")  # whose P80 is 8.9


def test_a_cost_objective_weighs_the_price_of_safety():
    def chosen(period_cost):
        project = two_ways().with_unit_costs({"Money": 100})
        return dv.solve(project, confidence=80, period_cost=period_cost, **QUICK).schedule["A"].mode

    assert (chosen(20), chosen(40)) == ("gamble", "steady")  # it saves 3.5 periods


def test_modes_of_an_activity_share_their_luck():
    project = Project([Activity("A", [GAMBLE, Mode(4, estimate=Estimate(3, 4, 15))])])
    schedules = [dv.Schedule([dv.Placement("A", *own)]) for own in (("gamble", 0, 3), ("2", 0, 4))]
    simulator = Trial(project, schedules[0], correlation=0.3).simulator
    fitness = SimulatedFitness(simulator, 80, seed=1)
    first, second = (fitness.of(adapt(simulator.problem, own)[0]) for own in schedules)
    assert second - first == pytest.approx(1)


def test_a_seed_fixes_the_answer_on_any_number_of_workers():
    given = {"confidence": 80, "spread": "-10%,+60%", "schedules": 800, "samples": 500}
    one, two = (dv.solve(dv.generate(10), workers=workers, **given) for workers in (1, 2))
    assert (one.schedule, one.fitness, one.risk) == (two.schedule, two.fitness, two.risk)


@pytest.mark.parametrize("seed", range(8))
def test_real_plans_get_schedules_that_hold(seed):
    project = random_plan(seed, 6)
    result = dv.solve(project, confidence=90, spread="-20%,+50%", **QUICK | {"samples": 100})
    plain = dv.solve(project, algorithm="tuned", schedules=500, workers=1)
    assert (result.schedule is None) == (plain.schedule is None)
    if result.schedule is not None:
        assert dv.check(project, result.schedule) == []
        assert result.risk.uncertainty == Uncertainty("-20%,+50%", samples=100)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"confidence": 0.8}, "such as 80"),
        ({"confidence": 100}, "below 100"),
        ({"confidence": 80, "algorithm": "cp-sat"}, "cannot simulate"),
        ({"confidence": 80, "toolboxes": ()}, "only one"),
        ({"spread": "-10%,+30%"}, "go with a confidence"),
    ],
)
def test_bad_arguments_are_refused(given, words):
    with pytest.raises(dv.InputError, match=words):
        dv.solve(two_ways(), **given)
