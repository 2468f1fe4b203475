"""Our pool in a script that uses SCOOP's own `futures` too."""

import json

import pytest

from tests.parallel.launching import SCOOP, TUNED, essence, open_lab, undisturbed

SCRIPT = f"""
import json, os, random, time
from deap import base, creator, tools
from scoop import futures
import deap_vega as dv
from deap_vega.formats.stored.result_json import result_to_dict

project = dv.read("project.json")
creator.create("Worth", base.Fitness, weights=(1.0,))
toolbox, for_viruses = dv.host_toolbox(project, fitness=creator.Worth), dv.virus_toolbox()

def earliness(host):
    return (-toolbox.decode(host).makespan,)

toolbox.register("evaluate", earliness)
toolbox.register("map", dv.batched_map)

def one_run(workers):
    return dv.solve(project, **{TUNED!r}, workers=workers)

def evolve(seeded):
    random.seed(seeded[0])
    return dv.coevolve(*seeded[1], toolbox, for_viruses, generations=2)[:2]

def islands(mapper):
    random.seed(1)
    demes = [toolbox.population(6) for _ in range(4)]
    pairs = [(hosts, for_viruses.population(hosts, 2)) for hosts in demes]
    for _ in range(2):
        pairs = list(mapper(evolve, enumerate(pairs)))
        tools.migRing([hosts for hosts, _ in pairs], 1, tools.selBest)
    return [[host.fitness.values for host in hosts] for hosts, _ in pairs]

def logged(seconds):
    with open("evaluations", "a") as file:
        print(seconds, file=file)
    time.sleep(seconds)
    return seconds

def where(_):
    time.sleep(0.01)
    return os.getpid()

def processes():
    return len(set(dv.batched_map(where, range(4))))

if __name__ == "__main__":
    seen = {{"runs": [result_to_dict(run) for run in futures.map(one_run, [1, None, 1])]}}
    seen["islands"] = [islands(mapper) for mapper in (map, futures.map, dv.batched_map)]
    seen["processes"] = []
    for _ in range(2):
        list(futures.map(abs, range(50)))
        seen["processes"] += [processes(), processes()]
    pending = futures.map(abs, range(-9, 0))
    seen["around"] = [next(pending), processes(), *pending]
    dv.solve(project, algorithm="tuned", stop=lambda: True)
    seen["processes"].append(processes())
    seen["slow"] = dv.batched_map(logged, [0, 3, 0.1, 0])
    seen["evaluations"] = len(open("evaluations").readlines())
    with open("seen.json", "w") as file:
        json.dump(seen, file)
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    for lab in open_lab(tmp_path_factory.mktemp("lab")):
        (lab.folder / "script.py").write_text(SCRIPT)
        lab.run(*SCOOP, "script.py", fault="unwatched")
        yield json.loads((lab.folder / "seen.json").read_text())


def test_solve_runs_inside_a_task(seen):
    assert [essence(run) for run in seen["runs"]] == [undisturbed(TUNED)] * 3


def test_islands_evolve_under_either_map(seen):
    assert seen["islands"][0] == seen["islands"][1] == seen["islands"][2]


def test_every_worker_gets_batches_after_futures_map_or_a_stopped_solve(seen):
    assert seen["processes"] == [2] * 5


def test_batches_leave_the_users_pending_futures_alone(seen):
    assert seen["around"] == [9, 2, 8, 7, 6, 5, 4, 3, 2, 1]


def test_a_slow_worker_is_not_taken_for_dead(seen):
    assert (seen["slow"], seen["evaluations"]) == ([0, 3, 0.1, 0], 4)
