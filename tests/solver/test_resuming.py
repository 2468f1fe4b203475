"""What is found after the search proper (a cheaper tie, fewer moves) outlasts a resume."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

from deap_vega import Activity, InputError, Mode, Project, Resource, Schedule, read
from deap_vega.formats.stored.result_json import result_to_dict
from deap_vega.islands.settings import Settings
from deap_vega.model import Objective
from deap_vega.solver import cheapest, checkpoint
from deap_vega.solver.search import Hooks
from deap_vega.solver.solve import run
from tests.parallel.launching import PROJECT as HARD
from tests.real_plans import random_plan

QUICKEST = Objective("makespan")
DATED = Project(
    [Activity(id, [Mode(Fraction(4, 3), {"R": 1})], planned_start=2) for id in "abcde"]
    + [Activity("long", [Mode(20)])],
    [Resource("R", 1)],
)
# The first search proves 5 periods at once, whichever of its ways each short activity takes.
WAYS = [Mode(1, fixed_cost=900), Mode(5, fixed_cost=100), Mode(9, fixed_cost=1)]
TIED = Project([Activity("long", [Mode(5)]), *(Activity(id, WAYS) for id in "abc")])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "checkpoint.npz"


def begin(path, project, stop=bool, show=None, **settings):
    hooks = Hooks(stop, show, partial(checkpoint.save, path=path))
    return run(project, QUICKEST, Settings(workers=1, **settings), hooks)


def resume(path, project, **limits):
    state = checkpoint.load(path, project)
    hooks = Hooks(save=partial(checkpoint.save, path=path))
    return run(project, state.goal, replace(state.settings, **limits), hooks, state)


@pytest.mark.parametrize(
    ("project", "settings"),
    [
        (HARD, {"time_limit": 0.2}),
        (HARD, {"time_limit": 0.2, "algorithm": "tuned"}),
        (HARD, {"schedules": 3000, "algorithm": "tuned"}),
        (TIED, {"algorithm": "cp-sat"}),
        (DATED, {}),
        *((random_plan(seed, size=6), {}) for seed in (0, 1, 3, 4)),
    ],
)
def test_a_finished_run_gives_its_whole_result_again(path, project, settings):
    first = begin(path, project, **settings)
    assert first.schedule
    for _ in range(2):
        again = resume(path, project)
        assert again.schedule == first.schedule
        assert result_to_dict(again) == result_to_dict(first)  # its seconds too: no search ran


def test_a_new_limit_goes_on_from_the_cheapest_tie(path, monkeypatch):
    first = begin(path, TIED, algorithm="cp-sat")
    assert (first.makespan, first.cost) == (5, 300)
    state = checkpoint.load(path, TIED)
    dear = replace(state.best, modes=0 * state.best.modes)
    checkpoint.save(replace(state, best=dear), path)
    monkeypatch.setattr(cheapest, "_overruns", lambda *_: True)
    assert resume(path, TIED, time_limit=20).cost == 300


@pytest.mark.parametrize(
    ("project", "limit"), [(TIED, {"time_limit": 60}), (HARD, {"schedules": 3000})]
)
def test_a_run_stopped_before_the_cheapest_tie_goes_on(path, monkeypatch, project, limit):
    stopped, second = [], cheapest._what_is_left
    with monkeypatch.context() as patch:
        patch.setattr(cheapest, "_what_is_left", lambda *a: stopped.append(1) or second(*a))
        first = begin(path, project, lambda: bool(stopped), algorithm="tuned", **limit)
    assert stopped
    again, unbroken = resume(path, project), begin(path, project, algorithm="tuned", **limit)
    assert first.interrupted and not again.interrupted
    assert again.cost == unbroken.cost <= first.cost
    assert again.schedule == unbroken.schedule or "time_limit" in limit


def test_a_run_killed_before_the_cheapest_tie_is_not_taken_for_finished(path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(cheapest, "_what_is_left", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            begin(path, TIED, algorithm="cp-sat")
    assert checkpoint.load(path, TIED).answer is None
    assert resume(path, TIED).cost == 300


def test_an_edited_answer_is_refused(path):
    schedule = begin(path, DATED).schedule
    state = checkpoint.load(path, DATED)
    together = Schedule(replace(p, start=0, finish=p.finish - p.start) for p in schedule)
    for edit in ({"schedule": together}, {"status": "fine"}, {"schedules": -1}):
        checkpoint.save(replace(state, answer=replace(state.answer, **edit)), path)
        with pytest.raises(InputError, match=r"checkpoint\.npz: the checkpoint is damaged"):
            checkpoint.load(path, DATED)


def test_a_stored_answer_of_format_2_is_given_again():
    folder = Path(__file__).parent / "format_2" / "finished"  # never write it again
    project = read(folder / "project.json")
    state = checkpoint.load(folder / "checkpoint.npz", project)
    again = result_to_dict(run(project, state.goal, state.settings, Hooks(), state))
    stored = json.loads((folder / "result.json").read_text())
    for key in ("status", "activities", "lower_bound", "schedules", "seconds"):
        assert again[key] == stored[key]
