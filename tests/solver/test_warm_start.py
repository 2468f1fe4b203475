from dataclasses import replace

import pytest

from deap_vega import Activity, InputError, Mode, Placement, Project, Schedule, check, solve
from deap_vega.kernels.arrays import MODES
from deap_vega.model import Objective
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_start import adapt
from tests.projects import random_project

PROJECT = random_project(1, 40, features=False, slack=0.6)
BRIEF = {
    "tuned": {"schedules": 1},
    "vega": {"schedules": 1},
    "auto": {"time_limit": 0.001},
    "cp-sat": {"time_limit": 0.001},
}


@pytest.fixture(scope="module")
def earlier():
    return solve(PROJECT, "makespan", algorithm="tuned", schedules=5000, workers=1)


def without(activity, id):
    return replace(activity, predecessors=[p for p in activity.predecessors if p.predecessor != id])


def renamed(activity):
    return replace(activity, modes=[replace(m, name=f"new {m.name}") for m in activity.modes])


EDITS = {
    "added": lambda old: [*old, Activity("new", [Mode(2, {"R0": 3})], ["a0"])],
    "removed": lambda old: [without(a, "a0") for a in old if a.id != "a0"],
    "renamed": lambda old: [renamed(a) for a in old],
    "reversed links": lambda old: [
        replace(a, predecessors=[b.id for b in old if b != without(b, a.id)]) for a in old
    ],
    "shorter": lambda old: [
        replace(a, modes=[replace(m, duration=1) for m in a.modes]) for a in old
    ],
}


@pytest.mark.parametrize("algorithm", BRIEF)
def test_it_is_never_worse_than_a_schedule_that_still_holds(earlier, algorithm):
    for project in (PROJECT, replace(PROJECT, activities=EDITS["removed"](PROJECT.activities))):
        again = solve(
            project, "makespan", algorithm=algorithm, start_from=earlier, **BRIEF[algorithm]
        )
        assert again.schedule.makespan <= earlier.schedule.makespan


@pytest.mark.parametrize("algorithm", ["tuned", "vega"])
@pytest.mark.parametrize("edit", EDITS)
def test_it_starts_from_a_schedule_of_an_earlier_version(earlier, edit, algorithm):
    project = replace(PROJECT, activities=EDITS[edit](PROJECT.activities))
    again = solve(project, "makespan", algorithm=algorithm, start_from=earlier, schedules=500)
    assert check(project, again.schedule) == []


def test_one_pass_from_an_edited_schedule_beats_one_from_nothing(earlier):
    project = replace(PROJECT, activities=EDITS["added"](PROJECT.activities))
    cold, warm = (
        solve(project, "makespan", algorithm="vega", schedules=1, start_from=start).schedule
        for start in (None, earlier)
    )
    assert warm.makespan <= earlier.schedule.makespan + 4 < cold.makespan


@pytest.mark.parametrize(("name", "finish", "mode"), [("slow", 2, 0), ("old", 2, 1), ("old", 9, 0)])
def test_a_mode_is_found_by_its_name_or_else_its_duration(name, finish, mode):
    project = Project([Activity("a", [Mode(5, name="slow"), Mode(2, name="fast")])])
    problem = Problem(project, Objective.of(project))
    genes, _ = adapt(problem, Schedule([Placement("a", name, 0, finish)]))
    assert genes[MODES, 1] == mode


def test_times_far_outside_the_horizon_do_no_harm(earlier):
    wild = Schedule(replace(p, start=(-1) ** i * 10**15) for i, p in enumerate(earlier.schedule))
    again = solve(PROJECT, "makespan", algorithm="tuned", schedules=10, start_from=wild)
    assert check(PROJECT, again.schedule) == []


def test_a_schedule_of_another_project_is_refused():
    with pytest.raises(InputError, match="shares no activity"):
        solve(PROJECT, algorithm="tuned", start_from=Schedule([Placement("other", "1", 0, 1)]))
