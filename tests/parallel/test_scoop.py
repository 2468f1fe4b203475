import json

import pytest

from tests.parallel.launching import (
    CHECKOUT,
    PAPER,
    SCOOP,
    TUNED,
    UNDER_SCOOP,
    essence,
    flags,
    undisturbed,
)

AS_DOCUMENTED = ("-m", "scoop", "deap_vega.main")
SCRIPT = """
import json, os, random, threading, time
from deap import algorithms, tools
from scoop import futures
import deap_vega

toolbox = deap_vega.host_toolbox(deap_vega.read("project.json"))

def starts(host):
    return (sum(placement.start for placement in toolbox.decode(host)),)

def where(_):
    time.sleep(0.001)
    return os.getpid()

def refuse(number):
    if number == 9:
        raise ValueError("not nine")

def best(mapper):
    random.seed(1)
    toolbox.register("map", mapper)
    hosts, _ = algorithms.eaSimple(toolbox.population(10), toolbox, 0.8, 0.5, 3, verbose=False)
    return [host.fitness.values for host in hosts]

def fault(function):
    try:
        deap_vega.batched_map(function, range(10))
    except Exception as error:
        return type(error).__name__

toolbox.register("evaluate", starts)
toolbox.register("select", tools.selTournament, tournsize=2)

if __name__ == "__main__":
    print(json.dumps({
        "faults": [fault(refuse), fault(lambda number, lock=threading.Lock(): 0)],
        "processes": len(set(deap_vega.batched_map(where, range(10)))),
        "closure": deap_vega.batched_map(lambda number: 2 * number, range(4)),
        "nothing": deap_vega.batched_map(where, []),
        "runs": [best(mapper) for mapper in (map, deap_vega.batched_map, futures.map)],
    }))
"""


def test_the_documented_command_solves_the_example(lab):
    run = lab.run(*AS_DOCUMENTED, fault="unwatched")
    (saved,) = lab.folder.glob("runs/*/result.json")
    assert json.loads(saved.read_text())["activities"]
    assert "Saved in" in run.out


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--help"], "usage: deap-vega"),
        (["--no-such-flag"], "unrecognized arguments"),
        (["missing.json"], "missing.json: cannot be read"),
        (["--deadline=1", "--algorithm=vega", "--json"], '"infeasible"'),
        (["--cluster=hosts"], "--cluster starts SCOOP itself"),
    ],
)
def test_every_way_out_is_a_plain_message(lab, words, said):
    run = lab.run(*UNDER_SCOOP, *words, fault="unwatched", cwd=CHECKOUT)
    assert said in run.out + run.err


def test_the_papers_algorithm_evaluates_on_every_worker(lab):
    run = lab.run(*UNDER_SCOOP, *flags(PAPER))
    assert len(run.who("evaluated")) == 2
    assert essence(run.result) == undisturbed(PAPER)


def test_islands_evolve_on_every_worker(lab):
    run = lab.run(*UNDER_SCOOP, *flags(TUNED))
    assert len(run.who("epoch")) == 2
    assert essence(run.result) == undisturbed(TUNED)


def test_a_users_script_maps_its_own_fitness_function(lab):
    (lab.folder / "script.py").write_text(SCRIPT)
    seen = lab.run(*SCOOP, "script.py", fault="unwatched").result
    assert seen["runs"][0] == seen["runs"][1] == seen["runs"][2]
    assert seen["faults"] == ["ValueError", "InputError"]
    assert seen["closure"] == [0, 2, 4, 6]
    assert (seen["processes"], seen["nothing"]) == (2, [])
