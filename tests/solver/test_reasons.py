from datetime import date

import pytest

from deap_vega import Activity, Availability, Calendar, Mode, Project, Resource, solve


def budget(name, capacity):
    return Resource(name, capacity, renewable=False)


def crew_jobs(**finishes):
    """Three activities of two periods each, for one crew."""
    jobs = [Activity(id, [Mode(2, {"crew": 1})], latest_finish=finishes.get(id)) for id in "abc"]
    return Project(jobs, [Resource("crew", 1)])


def reason(project, **options):
    result = solve(project, time_limit=60, **options)
    assert (result.status, result.schedule, result.lower_bound) == ("infeasible", None, None)
    return result.reason


@pytest.mark.parametrize("algorithm", ["auto", "tuned", "vega", "cp-sat"])
def test_a_budget_that_the_leanest_modes_overdraw(algorithm):
    pour = [Mode(1, {"Concrete": 90}), Mode(2, {"Concrete": 76})]
    project = Project([Activity("a", pour), Activity("b", pour)], [budget("Concrete", 140)])
    assert (
        reason(project, algorithm=algorithm)
        == "Concrete: the leanest modes need 152, there are 140"
    )


def clashing():
    either = [Mode(1, {"steel": 2, "cash": 1}), Mode(1, {"timber": 2})]
    budgets = [budget("cash", 2), budget("steel", 3), budget("timber", 3)]
    return Project([Activity(id, either) for id in "abc"], budgets)


@pytest.mark.parametrize("algorithm", ["auto", "tuned", "cp-sat"])
def test_only_the_budgets_that_clash_are_named(algorithm):
    assert reason(clashing(), algorithm=algorithm) == (
        "the budgets clash: no choice of modes stays within steel (3) and timber (3) at once"
    )


def test_the_papers_algorithm_says_that_it_found_nothing_and_claims_no_proof():
    result = solve(clashing(), algorithm="vega", generations=3)
    assert (result.status, result.schedule) == ("unknown", None)
    assert "vega found no schedule" in result.reason


def test_a_deadline_names_the_earliest_possible_finish():
    assert reason(crew_jobs(), deadline=4) == "deadline 4, the earliest possible finish is 6"


def test_a_deadline_that_only_search_refutes():
    jobs = [Activity(id, [Mode(2, {"crew": 2})]) for id in "abc"]
    project = Project(jobs, [Resource("crew", 3)], calendar=Calendar(date(2027, 3, 1)))
    assert reason(project, deadline=date(2027, 3, 7)) == (
        "deadline 5 (2027-03-05), the earliest possible finish is 6 (2027-03-08)"
    )


def test_a_latest_finish_that_the_links_rule_out():
    project = Project([Activity("a", [Mode(3)]), Activity("b", [Mode(2)], ["a"], latest_finish=4)])
    assert reason(project) == "activity b: latest finish 4, it cannot finish before 5"


def test_only_the_latest_finishes_that_clash_are_named():
    assert reason(crew_jobs(a=3, b=6, c=3), deadline=50) == (
        "the latest finishes cannot all be met with these resources and budgets: a by 3, c by 3"
    )


def test_work_that_does_not_fit_into_an_availability():
    crane = Resource("crane", 0, availability=[Availability(2, 4, 1)])
    project = Project([Activity(id, [Mode(2, {"crane": 1})]) for id in "ab"], [crane])
    assert "cannot be fitted into the availability of crane" in reason(project)
