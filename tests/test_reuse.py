"""The toolboxes as a DEAP user meets them: with stock algorithms, and with parts of their own."""

import copy
import multiprocessing
import pickle
import random
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from deap import algorithms, base, creator, tools

import deap_vega as dv
from tests.parallel.launching import SCOOP, open_lab

lab = pytest.fixture(open_lab, name="lab")
PROJECT = dv.generate(20, seed=1)
PAGE = (Path(__file__).parents[1] / "docs" / "deap.md").read_text(encoding="utf-8")
*RECIPES, PARALLEL = re.findall(r"(?s)```python\n(.*?)```", PAGE)
EAGER = dv.Parameters(p_infect=0.5, p_maxinfect=0.5)

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def fresh_globals():
    names, state = set(vars(creator)), random.getstate()
    random.seed(1)
    yield
    random.setstate(state)
    for name in set(vars(creator)) - names:
        if not name.startswith("DeapVega"):
            delattr(creator, name)


def evolved(toolbox, for_viruses=None, generations=10, **more):
    for_viruses = for_viruses or dv.virus_toolbox(EAGER)
    hosts = toolbox.population(20)
    viruses = for_viruses.population(hosts, 3)
    return dv.coevolve(hosts, viruses, toolbox, for_viruses, generations=generations, **more)


def test_the_recipes_run_and_the_knapsack_comes_near_its_optimum(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in RECIPES:
        exec(block, names)
    most = np.zeros(names["room"] + 1)
    for weight, value in zip(names["weights"], names["values"], strict=True):
        most[weight:] = np.maximum(most[weight:], most[:-weight] + value)
    assert 0.95 * most[-1] <= names["best"][0].fitness.values[0] <= most[-1]
    assert type(names["best"][0]) is creator.Individual
    assert len(names["front"]) > 2


def test_the_parallel_recipe_prints_the_same_under_scoop(lab):
    (lab.folder / "islands.py").write_text(PARALLEL)
    alone, spread = (lab.run(*how, "islands.py", fault="unwatched").out for how in ((), SCOOP))
    assert alone == spread and -1e9 < float(alone.strip("(,)\n")) < 0


def test_the_reference_lists_what_is_registered():
    registered = {name for box in dv.toolboxes(PROJECT) for name in vars(box)} - {"map"}
    tables = PAGE[PAGE.index("| For hosts") : PAGE.index("### `coevolve")]
    assert set(re.findall(r"(?m)^\| `(\w+)", tables)) == registered


def simple(hosts, toolbox, stats, fame):
    return algorithms.eaSimple(hosts, toolbox, 0.9, 0.5, 15, stats, fame, False)[1]


def mu_plus_lambda(hosts, toolbox, stats, fame):
    return algorithms.eaMuPlusLambda(hosts, toolbox, 20, 30, 0.6, 0.4, 15, stats, fame, False)[1]


def ours(hosts, toolbox, stats, fame):
    for_viruses = dv.virus_toolbox(EAGER)
    arguments = hosts, for_viruses.population(hosts, 3), toolbox, for_viruses
    return dv.coevolve(*arguments, generations=15, stats=stats, halloffame=fame)[2]


@pytest.mark.parametrize("algorithm", [simple, mu_plus_lambda, ours])
def test_stock_parts_work_and_random_seed_rules(algorithm):
    toolbox = dv.host_toolbox(PROJECT)
    toolbox.register("select", tools.selTournament, tournsize=3)
    stats = tools.Statistics(lambda host: host.fitness.values[0])
    stats.register("min", min)

    def run(seed):
        random.seed(seed)
        hosts, fame = toolbox.population(20), tools.HallOfFame(3)
        return algorithm(hosts, toolbox, stats, fame).select("min"), list(fame), hosts

    least, fame, hosts = run(1)
    assert run(1) == (least, fame, hosts) != run(2)
    assert fame[0].fitness.values[0] <= min(least) < least[0]
    assert fame[0] != fame[1] != fame[2]
    assert all(host.fitness.values == toolbox.evaluate(host) for host in hosts + fame)
    assert dv.check(PROJECT, toolbox.decode(fame[0])) == []


def test_var_and_leaves_the_parents_alone():
    toolbox = dv.host_toolbox(PROJECT)
    parents = evolved(toolbox, generations=1)[0]
    before = copy.deepcopy(parents)
    children = algorithms.varAnd(parents, toolbox, 1, 1)
    assert parents == before != children
    assert all(parent.fitness.valid for parent in parents)
    assert not any(child.fitness.valid for child in children)


@pytest.mark.parametrize("algorithm", [mu_plus_lambda, ours])
def test_nsga2_finds_a_front_of_real_schedules(algorithm):
    project = dv.example()
    toolbox = dv.host_toolbox(project, "both")
    toolbox.register("select", tools.selNSGA2)
    front = tools.ParetoFront()
    algorithm(toolbox.population(20), toolbox, None, front)
    assert len({host.fitness.values for host in front}) > 1
    for host in front:
        schedule = toolbox.decode(host)
        assert dv.check(project, schedule) == []
        assert host.fitness.values == (float(schedule.cost(project)), schedule.makespan)


def test_infection_never_trades_one_objective_for_another():
    project = dv.Project([dv.Activity("a", [dv.Mode(1, fixed_cost=9), dv.Mode(5, fixed_cost=1)])])
    toolbox, quick = dv.host_toolbox(project, "both"), dv.Host([0, 1, 2], [0, 0, 0])
    quick.fitness = toolbox.individual().fitness
    toolbox.register("breed", lambda *_: [])
    for_viruses = dv.virus_toolbox(dv.Parameters(p_maxinfect=1))
    cheap = dv.Virus([None, 1, None], rate=1)
    hosts, _, logbook = dv.coevolve([quick], [cheap], toolbox, for_viruses, generations=1)
    assert logbook.chapters["viruses"][-1]["infections"] == 1
    assert hosts[0].fitness.values == (9, 1)


def test_a_fitness_of_your_own_is_maximised():
    creator.create("Length", base.Fitness, weights=(1.0,))
    toolbox = dv.host_toolbox(PROJECT, fitness=creator.Length)
    toolbox.register("evaluate", lambda host: (toolbox.decode(host).makespan,))
    hosts, _, logbook = evolved(toolbox)
    best = logbook.chapters["hosts"].select("best")
    assert best == sorted(best) and best[0] < best[-1]
    assert best[-1] == max(toolbox.decode(host).makespan for host in hosts)


def test_every_registration_is_honoured():
    toolbox, for_viruses, calls = dv.host_toolbox(PROJECT), dv.virus_toolbox(EAGER), Counter()

    def counted(name, operator):
        def wrapper(*arguments):
            calls[name] += 1
            return operator(*arguments)

        return wrapper

    for box in (toolbox, for_viruses):
        for name, operator in list(vars(box).items()):
            box.register(name, counted(name, operator))
    logbook = evolved(toolbox, for_viruses)[2]
    assert {*vars(toolbox), *vars(for_viruses)} - set(calls) == {"individual", "host", "decode"}
    assert calls["evaluate"] == logbook[-1]["schedules"]


def test_operators_may_return_new_individuals():
    toolbox, for_viruses = dv.host_toolbox(PROJECT), dv.virus_toolbox(EAGER)
    fixed = evolved(dv.host_toolbox(PROJECT), generations=30)[0][0]
    toolbox.register("mutate", lambda host: (toolbox.clone(fixed),))
    for_viruses.register("infect", lambda virus, host: (toolbox.clone(host),))
    assert evolved(toolbox, for_viruses, generations=1)[0] == [fixed] * 20


@pytest.mark.parametrize("twin", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_copies_are_equal_and_independent(twin):
    hosts, viruses, _ = evolved(dv.host_toolbox(PROJECT))
    host, virus = hosts[0], viruses[0]
    host.notes, virus.life, virus.fitness.values = ["mine"], 3.0, (-2.0,)
    for original in (host, virus):
        other = twin(original)
        assert type(other) is type(original) and type(other.fitness) is type(original.fitness)
        assert other == original and other.fitness == original.fitness
        other[1] = 99
        del other.fitness.values
        assert other != original and original.fitness.valid
    assert twin(host).notes == ["mine"] and twin(host).notes is not host.notes
    assert (twin(virus).life, twin(virus).rate) == (3.0, virus.rate)


def test_unpickling_a_toolbox_changes_no_type():
    toolbox = dv.host_toolbox(PROJECT)
    host = toolbox.individual()
    twin, for_viruses, _ = pickle.loads(pickle.dumps((toolbox, dv.virus_toolbox(), dv.Host)))
    assert evolved(twin, for_viruses)[2][-1]["gen"] == 10
    returned = pickle.loads(pickle.dumps(host))
    assert type(returned) is dv.Host and type(returned.fitness) is type(host.fitness)


def test_a_spawned_pool_changes_nothing():
    toolbox = dv.host_toolbox(PROJECT)
    hosts, viruses, _ = evolved(toolbox, generations=2)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        returned = pool.map(copy.copy, hosts + viruses)
        toolbox.register("map", pool.map)
        random.seed(1)
        assert evolved(toolbox, generations=2)[:2] == (hosts, viruses)
    assert returned == hosts + viruses
    assert {type(individual) for individual in returned} == {dv.Host, dv.Virus}


def test_two_projects_do_not_disturb_each_other():
    alone = evolved(dv.host_toolbox(PROJECT, rng=random.Random(1)), generations=3)[0]
    first, second = dv.host_toolbox(PROJECT, rng=random.Random(1)), dv.host_toolbox(dv.generate(7))
    stranger = evolved(second)[0][0]
    random.seed(1)
    assert evolved(first, generations=3, stop=lambda _: not second.evaluate(stranger))[0] == alone
    with pytest.raises(dv.InputError, match="the host has 9 activities"):
        first.evaluate(stranger)


def test_no_clash_with_the_usual_names_or_on_a_second_run():
    script = """
import importlib
from deap import base, creator
creator.create("FitnessMin", base.Fitness, weights=(1.0, 1.0))
creator.create("Individual", list, fitness=creator.FitnessMin)
mine = creator.Individual, creator.FitnessMin
for _ in range(2):
    import deap_vega as dv
    host = dv.host_toolbox(dv.Project([dv.Activity("a", [dv.Mode(1)])])).individual()
    importlib.reload(importlib.import_module("deap_vega.evolution.types"))
    print(type(host) is dv.Host, host == dv.Host([0, 1, 2], [0, 0, 0]))
print(mine == (creator.Individual, creator.FitnessMin))
"""
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", script]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["True"] * 5, "")


def test_the_logbook_prints_each_column_once():
    heading = str(evolved(dv.host_toolbox(PROJECT), generations=1)[2]).splitlines()[2].split()
    assert heading[:5] == ["gen", "schedules", "seconds", "best", "mean"]
    assert len(heading) == len(set(heading))


@pytest.mark.parametrize(
    ("count", "limits", "message"),
    [
        (2, {"generations": -1}, "generations must not be negative"),
        (2, {"generations": 2.5}, "generations must be a whole number"),
        (2, {"schedules": 0}, "schedules must be at least 1"),
        (2, {"time_limit": float("nan")}, "time_limit must be 0 or more"),
        (0, {"generations": 1}, "at least one host"),
    ],
)
def test_a_run_that_could_never_end_or_begin_is_refused(count, limits, message):
    toolbox = dv.host_toolbox(PROJECT)
    with pytest.raises(dv.InputError, match=message):
        dv.coevolve(toolbox.population(count), [], toolbox, dv.virus_toolbox(), **limits)
