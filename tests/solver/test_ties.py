"""Which of several equally good schedules is returned, and bounds at the edge of rounding."""

from dataclasses import replace

import pytest

import deap_vega as dv
from deap_vega import Activity, Mode, Project, Resource
from deap_vega.exact.schedule import _whole_bound
from deap_vega.solver import loading, search

EFFORT = [("auto", {}), ("cp-sat", {}), ("tuned", {"schedules": 3000})]


@pytest.mark.parametrize(("algorithm", "limit"), EFFORT)
def test_the_quickest_schedule_is_also_the_cheapest_of_those(algorithm, limit):
    ways = [Mode(1, fixed_cost=900), Mode(5, fixed_cost=100), Mode(9, fixed_cost=1)]
    project = Project([Activity("long", [Mode(5, fixed_cost=50)]), Activity("short", ways)])
    result = dv.solve(project, "makespan", algorithm=algorithm, workers=1, **limit)
    assert (result.status, result.makespan, result.cost) == ("optimal", 5, 150)


@pytest.mark.parametrize(("ready", "searches"), [(0.1, 2), (1.5, 1)])
def test_no_second_search_is_begun_that_would_overrun_the_limit(monkeypatch, ready, searches):
    run, results = search.Search.run, []

    def as_if_slow(self):
        results.append(replace(run(self), seconds=8.0, progress=[{"seconds": ready}]))
        return results[-1]

    monkeypatch.setattr(search.Search, "run", as_if_slow)
    project = Project([Activity("a", [Mode(1, fixed_cost=9), Mode(2, fixed_cost=1)])])
    assert dv.solve(project, "makespan", time_limit=10, workers=1).makespan == 1
    assert len(results) == searches


@pytest.mark.parametrize(("algorithm", "limit"), EFFORT)
def test_levelling_moves_the_plans_own_dates_least(algorithm, limit):
    planned = {"A": 3, "B": 2, "C": 1, "D": 0, "E": 3, "F": 8}
    jobs = [Activity(id, [Mode(1, {"R": 1})], planned_start=at) for id, at in planned.items()]
    project = Project([*jobs, Activity("long", [Mode(10)])], [Resource("R", 1)])
    schedule = dv.solve(project, algorithm=algorithm, workers=1, **limit).schedule
    assert sorted(schedule[id].start - at for id, at in planned.items()) == [0, 0, 0, 0, 0, 1]


def test_as_late_as_possible_stops_at_a_busy_resource():
    late = Activity("order", [Mode(2, {"R": 1})], as_late_as_possible=True)
    busy = Activity("busy", [Mode(3, {"R": 1})], pinned=7)
    project = Project([late, busy], [Resource("R", 1)])
    assert dv.solve(project, workers=1).schedule["order"].start == 5


def test_a_small_plan_does_not_wait_for_the_compiler(monkeypatch):
    def refuse():
        raise AssertionError("it waited")

    monkeypatch.setattr(loading, "is_compiled", lambda: False)
    for module in (loading, search):
        monkeypatch.setattr(module, "warm_up", refuse)
    jobs = [Activity(id, [Mode(2, {"R": 2}), Mode(3, {"R": 1})]) for id in "ABC"]
    result = dv.solve(Project(jobs, [Resource("R", 2)]), workers=1)
    assert (result.status, result.makespan, result.schedules) == ("optimal", 5, 0)


@pytest.mark.parametrize("whole", [0, 7, 41_404_100_000, 2**52])
@pytest.mark.parametrize("error", [-(2.0**-50), 0, 2.0**-50])
def test_a_bound_that_comes_as_a_float_is_never_rounded_up(whole, error):
    assert whole * (1 - 1e-12) <= _whole_bound(whole * (1 + error)) <= whole


def test_a_large_cost_has_no_bound_above_its_optimum(shared):
    project = dv.read(shared / "faults" / "bound-above-optimum.json")
    result = dv.solve(project, "cost", period_cost=0, algorithm="cp-sat", workers=1)
    assert result.status == "optimal" and result.lower_bound == result.objective
