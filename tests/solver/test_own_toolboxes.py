"""A user's own toolboxes and fitness, through `solve`."""

import json
import random
import threading
from functools import partial

import numpy as np
import pytest
from deap import base, creator, tools

import deap_vega as dv
from deap_vega.islands.custom import Custom
from deap_vega.islands.settings import Settings
from deap_vega.solver import checkpoint
from deap_vega.solver.search import Hooks
from deap_vega.solver.solve import run
from tests.parallel.launching import SCOOP, open_lab

lab = pytest.fixture(open_lab, name="lab")
PROJECT = dv.generate(15, seed=2)
creator.create("Lateness", base.Fitness, weights=(1.0, -1.0))

SCRIPT = """
import json, os, random
import numpy as np
from deap import base, creator
import deap_vega as dv

def search(**more):
    creator.create("Worth", base.Fitness, weights=(1.0,))
    project = dv.generate(15, seed=2)
    toolbox, for_viruses = dv.toolboxes(project, fitness=creator.Worth)

    def earliness(host):
        open(f"evaluated-{os.getpid()}", "w").close()
        return (random.random() + np.random.random() - sum(p.start for p in toolbox.decode(host)),)

    toolbox.register("evaluate", earliness)
    result = dv.solve(project, toolboxes=(toolbox, for_viruses), generations=12, islands=2, **more)
    print(json.dumps([result.fitness, result.schedules, [p.start for p in result.schedule]]))
"""


def slowest(algorithm="tuned", project=PROJECT, **more):
    """Toolboxes that want the opposite of their objective, and care nothing for budgets."""
    toolbox, for_viruses = dv.toolboxes(
        project, "makespan", algorithm, fitness=creator.Lateness, **more
    )
    toolbox.register("evaluate", lambda host: (toolbox.decode(host).makespan, sum(host)))
    return toolbox, for_viruses


def solved(pair, project=PROJECT, **more):
    return dv.solve(project, toolboxes=pair, **{"generations": 8, "workers": 1} | more)


@pytest.mark.parametrize("algorithm", ["tuned", "vega", "ga", "ve"])
def test_the_answer_is_the_fittest_that_holds_and_nothing_is_claimed(algorithm):
    result = solved(slowest(algorithm), islands=2, population=10)
    assert (result.status, result.lower_bound, result.gap) == ("feasible", None, None)
    assert result.algorithm == algorithm and dv.check(PROJECT, result.schedule) == []
    assert result.fitness[0] == result.makespan > dv.solve(PROJECT, "makespan").makespan
    gains = [row["fitness"] for row in result.progress]
    assert gains == sorted(gains) and gains[-1] == result.makespan
    assert {row["lower_bound"] for row in result.progress} == {None}
    assert {row["island"] for row in result.history} == {0, 1}
    assert dv.plot_convergence(result).axes[0].get_ylabel() == "fitness"


def test_reaching_the_objectives_bound_ends_nothing():
    project = dv.Project([dv.Activity("a", [dv.Mode(1), dv.Mode(5)])])
    start = dv.solve(project, "makespan")
    result = solved(slowest(project=project), project, start_from=start)
    assert (result.status, result.makespan, result.generations) == ("feasible", 5, 8)


def test_own_operators_keep_the_bound_and_the_proof():
    project = dv.Project([dv.Activity(id, [dv.Mode(1), dv.Mode(5)]) for id in "abc"])
    pair = dv.toolboxes(project, "makespan")
    pair[0].register("mate", tools.cxUniform, indpb=0.5)
    result = solved(pair, project)
    assert (result.status, result.lower_bound, result.fitness) == ("optimal", 1, None)


def test_a_selection_that_drops_the_best_does_not_lose_it():
    toolbox, for_viruses = dv.toolboxes(PROJECT, "makespan", "ga")
    toolbox.register("select", tools.selRandom)
    result = solved((toolbox, for_viruses), population=4, generations=40)
    bests = [row["best"] for row in result.history]
    assert result.makespan == min(bests) < bests[-1]


def test_your_own_decoder_makes_the_answer():
    toolbox, for_viruses = slowest()
    plain = toolbox.decode

    def delayed(host):
        return dv.Schedule(
            dv.Placement(p.id, p.mode, p.start + 3, p.finish + 3) for p in plain(host)
        )

    toolbox.register("decode", delayed)
    result = solved((toolbox, for_viruses))
    assert min(p.start for p in result.schedule) == 3 and result.fitness[0] == result.makespan


def test_limits_stop_and_infeasibility():
    assert solved(slowest(), generations=None, schedules=333, islands=2).schedules == 333
    assert solved(slowest(), generations=None, time_limit=0.2).schedule
    assert solved(slowest(), stop=lambda: True).interrupted
    assert solved(slowest(deadline=1)).status == "infeasible"


def test_a_seed_rules_and_the_users_generators_are_left_alone():
    rng = random.Random(5)
    pair = slowest(rng=rng)
    before = rng.getstate(), random.getstate(), np.random.get_state()[1].tolist()
    first, again, other = (solved(pair, seed=seed).schedule for seed in (1, 1, 2))
    assert first == again != other
    assert before == (rng.getstate(), random.getstate(), np.random.get_state()[1].tolist())


def test_a_run_resumes_from_a_checkpoint_to_the_same_answer(tmp_path):
    custom, path = Custom(slowest(), timed=False), tmp_path / "checkpoint.npz"
    settings = Settings(algorithm="tuned", generations=30, islands=2, workers=1)

    def go(hooks, start=None):
        return run(PROJECT, custom.problem.goal, settings, hooks, start, custom)

    ticks = []
    go(
        Hooks(
            lambda: len(ticks) > 3, lambda *_: ticks.append(1), partial(checkpoint.save, path=path)
        )
    )
    state = checkpoint.load(path, PROJECT, custom)
    assert 0 < state.islands[0].generations < 30
    resumed, whole = go(Hooks(), state), go(Hooks())
    assert (resumed.schedule, resumed.fitness) == (whole.schedule, whole.fitness)


def test_a_script_gets_the_same_answer_on_one_core_on_two_and_under_scoop(lab):
    answers = []
    for program, last_line, processes in [
        ((), "search(workers=1)", 1),
        ((), "search(workers=2)", 3),  # with no main guard
        (SCOOP, "if __name__ == '__main__': search()", 2),
    ]:
        (lab.folder / "script.py").write_text(SCRIPT + last_line)
        answers.append(json.loads(lab.run(*program, "script.py", fault="unwatched").out))
        notes = [note.unlink() for note in lab.folder.glob("evaluated-*")]
        assert min(processes, 2) <= len(notes) <= processes
    assert answers[0] == answers[1] == answers[2]


def test_what_cannot_be_sent_needs_one_worker():
    toolbox, for_viruses = slowest()
    toolbox.register("evaluate", lambda host, lock: (1, 1), lock=threading.Lock())
    assert solved((toolbox, for_viruses), islands=2).schedule
    with pytest.raises(dv.InputError, match="use one worker"):
        solved((toolbox, for_viruses), workers=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"project": dv.generate(5)}, "another project"),
        ({"objective": "cost"}, "objective"),
        ({"deadline": 500}, "deadline"),
        ({"algorithm": "cp-sat"}, "algorithm"),
        ({"parameters": dv.Parameters(p_mut=0.3)}, "parameters"),
    ],
)
def test_arguments_that_contradict_the_toolboxes_are_refused(arguments, message):
    with pytest.raises(dv.InputError, match=message):
        solved(slowest(), **arguments)


def test_toolboxes_that_islands_cannot_use_are_refused():
    toolbox, for_viruses = slowest()
    with pytest.raises(dv.InputError, match="a host toolbox and a virus toolbox"):
        solved(toolbox)
    creator.create("Noted", dv.Host, notes=list)
    toolbox.register("population", lambda n: [creator.Noted([0], [0])] * n)
    with pytest.raises(dv.InputError, match="use coevolve"):
        solved((toolbox, for_viruses))
