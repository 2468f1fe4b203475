from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import deap_vega
from deap_vega import (
    Activity,
    Calendar,
    InputError,
    Mode,
    Parameters,
    Project,
    Resource,
    Schedule,
    check,
    read,
    solve,
    tradeoff,
)
from deap_vega.model import limits
from deap_vega.problem.problem import Problem
from tests.projects import any_project, random_project

HARD = random_project(5, size=40, features=False, slack=0.35)


@settings(max_examples=120)
@given(any_project, st.sampled_from(["cost", "makespan"]), st.sampled_from([None, None, 15, 400]))
def test_the_tuned_search_returns_only_schedules_that_hold(project, kind, deadline):
    result = solve(project, kind, deadline=deadline, algorithm="tuned", schedules=400)
    assert result.schedules <= 400
    if result.schedule is None:
        assert result.reason
    else:
        assert check(project, result.schedule, deadline) == []
        assert result.lower_bound <= result.objective
        assert result.progress[-1]["objective"] == float(result.objective)


def test_the_example_is_solved_to_its_proven_optimum():
    result = solve(deap_vega.example(), time_limit=120)
    assert (result.status, result.objective, result.makespan) == ("optimal", Decimal(450401), 90)
    assert solve(deap_vega.example(), "makespan", time_limit=120).makespan == 75


@pytest.mark.parametrize("algorithm", ["tuned", "vega", "ga", "ve"])
def test_a_seed_and_a_count_fix_the_schedule(algorithm):
    def run(seed):
        return solve(HARD, "makespan", algorithm=algorithm, schedules=900, seed=seed)

    assert run(1).schedule == run(1).schedule != run(2).schedule
    assert run(1).schedules == 900


def test_the_algorithms_are_the_halves_of_vega():
    def last_row(algorithm):
        return solve(HARD, algorithm=algorithm, generations=5, population=20).history[-1]

    assert last_row("ga")["schedules"] == 20 + 5 * 20
    assert "infections" not in last_row("ga")
    assert 20 < last_row("ve")["schedules"] < 20 + 5 * 20 < last_row("vega")["schedules"]


def test_the_limit_on_schedules_is_shared_among_the_islands():
    result = solve(HARD, "makespan", algorithm="tuned", schedules=1001, islands=3)
    assert result.schedules == 1001
    assert {row["island"] for row in result.history} == {0, 1, 2}


def test_viruses_improve_hosts_in_the_tuned_search():
    result = solve(HARD, "makespan", algorithm="tuned", schedules=5000)
    assert sum(row["improvements"] for row in result.history) > 0
    without = solve(HARD, "makespan", algorithm="tuned", schedules=5000, viruses=0)
    assert "infections" not in without.history[-1]


@pytest.mark.parametrize("algorithm", ["auto", "tuned", "vega"])
def test_even_no_time_gives_an_answer(algorithm):
    result = solve(
        random_project(5, 40, features=False, slack=1), algorithm=algorithm, time_limit=1e-9
    )
    assert result.schedule is not None


def test_stop_returns_the_best_so_far():
    asked = []
    result = solve(
        HARD,
        "makespan",
        algorithm="tuned",
        time_limit=600,
        stop=lambda: asked.append(1) or len(asked) > 50,
    )
    assert (result.interrupted, result.status) == (True, "feasible")


def test_the_default_objective_is_the_cost_only_if_there_are_prices():
    modes = [Mode(1, {"crew": 9}), Mode(5, {"crew": 1})]
    project = Project([Activity("a", modes)], [Resource("crew")])
    assert solve(project).objective == 1
    assert solve(project.with_unit_costs({"crew": "10.01"})).objective == Decimal("55.05")


@pytest.mark.parametrize("algorithm", ["auto", "tuned", "vega", "cp-sat"])
def test_nothing_overflows_at_the_limits(algorithm):
    most, long = limits.MAX_AMOUNT, limits.MAX_PERIOD // 4
    modes = [
        Mode(long, {"crew": most, "cash": most // 5}, fixed_cost="1999999999999.99"),
        Mode(long - 1, {"crew": most - 1, "cash": most // 3}, fixed_cost=2 * 10**12),
    ]
    resources = [Resource("crew", most), Resource("cash", most, renewable=False)]
    project = Project([Activity(id, modes) for id in "abcd"], resources)
    limit = {"time_limit": 60} if algorithm in ("auto", "cp-sat") else {"schedules": 2000}
    result = solve(project, algorithm=algorithm, **limit)
    assert result.objective == Decimal("7999999999999.97") + 4 * long - 1


def test_auto_starts_each_activity_as_early_as_it_can():
    result = solve(deap_vega.example(), time_limit=120)
    for index, placement in enumerate(placements := list(result.schedule)):
        sooner = replace(placement, start=placement.start - 1, finish=placement.finish - 1)
        assert check(
            result.project, Schedule([*placements[:index], sooner, *placements[index + 1 :]])
        )


def test_a_plan_that_could_outlast_the_calendar_is_refused_before_the_search():
    project = Project([Activity("a", [Mode(10**7)])], calendar=Calendar(date(2027, 1, 1)))
    with pytest.raises(InputError, match="beyond the year 9999"):
        solve(project)


def test_a_schedule_that_fails_the_check_is_never_returned(monkeypatch):
    honest = Problem.schedule
    monkeypatch.setattr(
        Problem, "schedule", lambda self, modes, starts: honest(self, modes, 0 * starts)
    )
    with pytest.raises(RuntimeError, match="does not hold"):
        solve(HARD, algorithm="tuned", schedules=100)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"algorithm": "best"}, "the algorithm is one of"),
        ({"time_limit": 0}, "above 0"),
        ({"time_limit": float("nan")}, "above 0"),
        ({"schedules": 0}, "schedules must be at least 1"),
        ({"workers": 1.5}, "workers must be a whole number"),
        ({"algorithm": "vega", "population": 7}, "must be even"),
        ({"algorithm": "ga", "viruses": 3}, "ga has no viruses"),
        ({"algorithm": "ve", "viruses": 0}, "ve does nothing"),
        ({"parameters": Parameters(p_mut=0.5)}, "apply to vega, ga and ve"),
    ],
)
def test_bad_settings_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(HARD, **options)


def test_a_curve_stops_at_the_deadline():
    modes = [Mode(2, fixed_cost=30), Mode(4, fixed_cost=20), Mode(9, fixed_cost=10)]
    curve = tradeoff(replace(Project([Activity("a", modes)]), deadline=8))
    assert [(point.makespan, point.cost) for point in curve] == [(2, 30), (4, 20)]
    assert curve.cost_per_period_saved() == [5, None]


DEPOT = ("121395.50", "144769.50", {21: "126031", 26: "121369.5"})
LINKS = ("121403.50", "150035", {28: "126796.5", 31: "122135", 34: "121369.5"})


@pytest.mark.parametrize("as_workbook", [False, True])
@pytest.mark.parametrize(
    ("name", "answers"), [("depot", DEPOT), ("depot-as-saved", DEPOT), ("depot-links", LINKS)]
)
def test_plans_with_independently_proven_answers(shared, tmp_path, name, answers, as_workbook):
    tables = {path.stem: path for path in (shared / "plans" / name).glob("*.csv")}
    project = read(tables.pop("activities"), **tables)
    if as_workbook:
        deap_vega.write(project, tmp_path / "plan.xlsx")
        project = read(tmp_path / "plan.xlsx")
    default, dear, curve = answers
    soonest = min(curve)
    results = [solve(project), solve(project, period_cost=900), solve(project, "makespan")]
    assert [r.objective for r in results] == [Decimal(default), Decimal(dear), soonest]
    assert {r.status for r in results} == {"optimal"}
    assert solve(project, deadline=soonest - 1).reason == (
        f"deadline {soonest - 1}, the earliest possible finish is {soonest}"
    )
    assert {p.makespan: p.cost for p in tradeoff(project)} == {
        m: Decimal(c) for m, c in curve.items()
    }
