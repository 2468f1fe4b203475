"""The tuned toolboxes in a DEAP user's hands."""

import copy
import pickle
import random
from collections import Counter
from random import Random

import pytest
from deap import algorithms, base, creator, tools
from hypothesis import given
from hypothesis import strategies as st

import deap_vega as dv
from tests.projects import any_project

PROJECT = dv.generate(30, seed=1)
ON_CHILDREN = ("mate", "mutate", "repair", "improve", "evaluate")
creator.create("Earliness", base.Fitness, weights=(1.0,))


@pytest.fixture(autouse=True)
def seeded():
    state = random.getstate()
    random.seed(1)  # DEAP's algorithms draw from it
    yield
    random.setstate(state)


def made(objective="makespan", algorithm="tuned", project=PROJECT, **more):
    return dv.toolboxes(project, objective, algorithm, rng=Random(1), **more)


def evolved(toolbox, for_viruses, **limits):
    hosts = toolbox.population(12)
    viruses = for_viruses.population(hosts, 2)
    return dv.coevolve(hosts, viruses, toolbox, for_viruses, **limits or {"generations": 4})


def least(hosts):
    return min(host.fitness.values[0] for host in hosts)


def count_calls(toolbox, name, calls):
    operator = getattr(toolbox, name)

    def counted(*arguments):
        calls[name] += 1
        return operator(*arguments)

    toolbox.register(name, counted)


def test_a_hard_benchmark_file(shared):
    project = dv.read(shared / "instances" / "mmlib100" / "J10046_1.mm")
    toolbox, for_viruses = made(project=project)
    hosts = toolbox.population(100)
    viruses = for_viruses.population(hosts, 2)
    logbook = dv.coevolve(hosts, viruses, toolbox, for_viruses, schedules=300_000)[2]
    schedule = toolbox.decode(tools.selBest(hosts, 1)[0])
    assert dv.check(project, schedule) == []
    assert schedule.makespan <= 54 and logbook[-1]["schedules"] == 300_000


@given(any_project, st.sampled_from(["cost", "makespan", "both"]))
def test_every_operator_leaves_a_sound_host_with_no_stale_fitness(project, objective):
    toolbox, for_viruses = made(objective, project=project)
    hosts, viruses, _ = evolved(toolbox, for_viruses, generations=1)
    hosts += toolbox.mate(*map(toolbox.clone, hosts[:2]))
    for operator in (toolbox.mutate, toolbox.repair, toolbox.improve):
        hosts += operator(toolbox.clone(hosts[0]))
    hosts += for_viruses.infect(viruses[0], toolbox.clone(hosts[1]))
    for host in hosts:
        values = toolbox.evaluate(host)
        assert not host.fitness.valid or host.fitness.values == values


def test_repair_brings_a_host_within_the_budgets():
    toolbox, _ = made()
    host = toolbox.individual()
    for j, activity in enumerate(PROJECT.activities, (len(host) - len(PROJECT.activities)) // 2):
        uses = [m.demands.get("N1", 0) for m in PROJECT.usable_modes(activity)]
        host[j] = uses.index(max(uses))
    assert dv.check(PROJECT, toolbox.decode(host))
    assert dv.check(PROJECT, toolbox.decode(toolbox.repair(host)[0])) == []


def test_they_beat_the_papers_under_a_stock_algorithm():
    def best(algorithm, generations):
        toolbox, _ = made(algorithm=algorithm)
        hosts = toolbox.population(20)
        algorithms.eaMuPlusLambda(hosts, toolbox, 20, 20, 0.6, 0.4, generations, verbose=False)
        assert all(host.fitness.values == toolbox.evaluate(host) for host in hosts)
        return least(hosts)

    assert best("tuned", 10) < best("vega", 70)  # a tuned pair takes up to 7 decodings


def test_nsga2_finds_a_front_that_covers_the_papers():
    def front(algorithm, generations):
        toolbox, _ = made("both", algorithm)
        toolbox.register("select", tools.selNSGA2)
        hosts, found = toolbox.population(20), tools.ParetoFront()
        algorithms.eaMuPlusLambda(hosts, toolbox, 20, 40, 0.6, 0.4, generations, None, found, False)
        for host in found:
            schedule = toolbox.decode(host)
            assert dv.check(PROJECT, schedule) == []
            assert host.fitness.values == (float(schedule.cost(PROJECT)), schedule.makespan)
        return {host.fitness.values for host in found}

    tuned = front("tuned", 25)
    assert len(tuned) > 3
    for cost, makespan in front("vega", 25):
        assert any(c <= cost and m <= makespan for c, m in tuned)


@pytest.mark.parametrize(
    ("which", "name"),
    [
        (0, name)
        for name in [*ON_CHILDREN, "population", "clone", "map", "select", "breed", "infect_all"]
    ]
    + [(1, name) for name in sorted(vars(dv.virus_toolbox()).keys() - {"map", "clone"})],
)
def test_whatever_is_registered_over_one_operator_is_called(which, name):
    pair, calls = made(), Counter()
    count_calls(pair[which], name, calls)
    hosts = evolved(*pair, generations=12)[0]
    assert calls[name] > (12 if name in ON_CHILDREN else 0)
    assert all(host.fitness.values == pair[0].evaluate(host) for host in hosts)


@pytest.mark.parametrize("name", ["repair", "improve"])
def test_stock_algorithms_reach_repair_and_improve(name):
    (toolbox, _), calls = made(), Counter()
    hosts = toolbox.population(4)
    count_calls(toolbox, name, calls)
    algorithms.varAnd(hosts, toolbox, 1, 1)
    assert calls[name] == 8


def test_a_decorated_operator_is_called():
    toolbox, for_viruses = made()
    history = tools.History()
    toolbox.decorate("mate", history.decorator)
    hosts = toolbox.population(6)
    history.update(hosts)
    dv.coevolve(hosts, [], toolbox, for_viruses, generations=2)
    assert history.genealogy_index == 18


def test_the_kernel_runs_while_nothing_is_replaced(monkeypatch):
    monkeypatch.setattr("deap_vega.evolution.stepwise.breed", None)
    monkeypatch.setattr("deap_vega.evolution.stepwise.infect_all", None)
    for pair in (made(), pickle.loads(pickle.dumps(made())), copy.deepcopy(made())):
        assert evolved(*pair)[2][-1]["gen"] == 4


@pytest.mark.parametrize("own", [False, True])
def test_a_limit_on_schedules_is_kept_and_a_seed_rules(own):
    def run(limit):
        toolbox, for_viruses = made(fitness=creator.Earliness if own else None)
        if own:
            toolbox.register("evaluate", lambda host: (-toolbox.decode(host).makespan,))
        hosts, _, logbook = evolved(toolbox, for_viruses, schedules=limit)
        assert logbook[-1]["schedules"] == limit
        return hosts

    for limit in (5, 13, 14, 17, 60, 61):
        run(limit)
    assert run(300) == run(300)


def test_a_fitness_of_your_own_overrules_the_objective():
    toolbox, for_viruses = made("cost", fitness=creator.Earliness)
    toolbox.register("evaluate", lambda host: (-toolbox.decode(host).makespan,))
    quick, cheap = (
        evolved(*pair, generations=20)[0] for pair in [(toolbox, for_viruses), made("cost")]
    )
    assert max(h.fitness.values[0] for h in quick) > -min(toolbox.decode(h).makespan for h in cheap)


def test_an_unsound_host_or_virus_never_reaches_a_kernel():
    toolbox, for_viruses = made()
    hosts, viruses, _ = evolved(toolbox, for_viruses)
    viruses[0].append(99)
    with pytest.raises(dv.InputError, match="the virus does not fit"):
        dv.coevolve(hosts, viruses, toolbox, for_viruses, generations=1)
    hosts[5][3] = 99
    with pytest.raises(dv.InputError, match="mode 99"):
        dv.coevolve(hosts, [], toolbox, for_viruses, generations=1)
    for operator in (toolbox.mutate, toolbox.repair, toolbox.improve):
        with pytest.raises(dv.InputError, match="mode 99"):
            operator(hosts[5])
    with pytest.raises(dv.InputError, match="the host has 3 activities"):
        toolbox.mate(hosts[0], dv.Host([0, 1, 2], [0, 0, 0]))


@pytest.mark.parametrize("algorithm", ["tuned", "vega"])
def test_a_host_from_a_schedule_or_from_a_list(algorithm):
    toolbox, _ = made(algorithm=algorithm, fitness=creator.Earliness)
    result = dv.solve(PROJECT, "makespan", algorithm="tuned", schedules=500)
    host = toolbox.host(result.schedule)
    assert toolbox.decode(host) == result.schedule
    assert type(host.fitness) is creator.Earliness and not host.fitness.valid
    assert host == toolbox.host(result) == toolbox.host(list(host.activity_list), list(host))
    for arguments in [(host.activity_list,), ([0, 1], [0]), (host.activity_list[::-1], host.modes)]:
        with pytest.raises(dv.InputError):
            toolbox.host(*arguments)


def test_the_papers_three_algorithms():
    rng = Random(1)
    older = dv.host_toolbox(PROJECT, "makespan", rng=rng), dv.virus_toolbox(rng=rng)
    assert evolved(*made(algorithm="vega"))[:2] == evolved(*older)[:2]
    assert evolved(*made(algorithm="ga"))[1] == []
    logbook = evolved(*made(algorithm="ve"))[2]
    assert logbook[-1]["schedules"] == 12 + sum(logbook.chapters["viruses"].select("infections"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "auto"}, "there are toolboxes for tuned"),
        ({"parameters": dv.Parameters(p_mut=0.5)}, "not to tuned"),
        ({"fitness": len}, "fitness is a class"),
        ({"project": "plan.xlsx"}, "for a Project"),
    ],
)
def test_what_has_no_toolboxes_is_refused(arguments, message):
    with pytest.raises(dv.InputError, match=message):
        made(**arguments)


@pytest.mark.parametrize(("own_fitness", "called"), [(False, True), (True, False)])
def test_a_long_run_ends_in_the_registered_shorten_unless_the_fitness_is_the_users(
    own_fitness, called
):
    toolbox, for_viruses = dv.toolboxes(dv.generate(12, seed=1), "makespan", rng=random.Random(0))
    calls = []
    toolbox.register("shorten", lambda host: calls.append(host) or (host,))
    if own_fitness:
        toolbox.register("evaluate", lambda host: (sum(host),))
    dv.coevolve(toolbox.population(20), [], toolbox, for_viruses, schedules=42_000)
    assert bool(calls) == called
