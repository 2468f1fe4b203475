"""Fitnesses, hosts and statistics that are not ours."""

import math
import random
import sys

import numpy as np
import pytest
from deap import algorithms, base, creator, tools

import deap_vega as dv

PROJECT = dv.generate(20, seed=1)
EAGER = dv.Parameters(p_infect=0.5, p_maxinfect=0.5)
creator.create("Most", base.Fitness, weights=(1.0,))
creator.create("MostHost", dv.Host, fitness=creator.Most, notes=list)
creator.create("Grid", np.ndarray, fitness=creator.Most)
creator.create("Rows", list, fitness=creator.Most)


def evolved(toolbox, hosts, parameters=EAGER, generations=10, **more):
    for_viruses = dv.virus_toolbox(parameters, rng=random.Random(1))
    viruses = for_viruses.population(hosts, 4)
    return dv.coevolve(hosts, viruses, toolbox, for_viruses, generations=generations, **more)


def paper(**more):
    return dv.host_toolbox(PROJECT, rng=random.Random(1), **more)


def test_each_individual_has_a_fitness_of_the_class_that_its_type_names():
    one, other = (dv.Host([0, 1], [0, 0]) for _ in range(2))
    assert type(one.fitness) is dv.Host.fitness and one.fitness is not other.fitness
    assert type(dv.Virus([None]).fitness) is dv.Virus.fitness


def test_a_derived_type_keeps_its_own_fitness():
    toolbox = paper()
    hosts = [creator.MostHost(host.activity_list, host.modes) for host in toolbox.population(10)]
    best = evolved(toolbox, hosts)[2].chapters["hosts"].select("best")
    assert best == sorted(best) and best[0] < best[-1]
    assert {(type(host), type(host.fitness)) for host in hosts} == {
        (creator.MostHost, creator.Most)
    }


@pytest.mark.parametrize("select", [None, tools.selBest, tools.selNSGA2])
def test_a_minimising_host_among_maximising_ones_is_refused(select):
    toolbox = paper(fitness=creator.Most)
    if select:
        toolbox.register("select", select)
    hosts = toolbox.population(10)
    hosts[3] = dv.Host(hosts[0].activity_list, hosts[0].modes)
    with pytest.raises(dv.InputError, match=r"toolbox\.host"):
        evolved(toolbox, hosts)
    with pytest.raises(dv.InputError, match=r"toolbox\.host"):
        algorithms.eaMuPlusLambda(hosts, toolbox, 10, 10, 0.5, 0.5, 1, verbose=False)


@pytest.mark.parametrize("penalty", [math.inf, sys.float_info.max])
def test_an_infinite_penalty_leaves_the_viruses_alive(penalty):
    toolbox = paper()
    plain = toolbox.evaluate
    toolbox.register("evaluate", lambda host: (penalty,) if sum(host) % 3 else plain(host))
    _, viruses, logbook = evolved(toolbox, toolbox.population(20))
    assert all(math.isfinite(v.alpha + v.life + v.rate) for v in viruses)
    assert all(logbook.chapters["viruses"].select("infections")[1:])


def test_leaving_an_infinite_penalty_is_useful_and_entering_it_is_harmful():
    age, virus = dv.virus_toolbox().age, dv.Virus([1])
    for before, after, change in [(math.inf, 5, -5), (5, math.inf, 5), (math.inf, math.inf, 0)]:
        age(virus, [before], [after])
        assert virus.fitness.values == (change,)


def test_a_fitness_of_nan_is_refused():
    toolbox = paper()
    toolbox.register("evaluate", lambda _: (math.nan,))
    with pytest.raises(dv.InputError, match="NaN"):
        evolved(toolbox, toolbox.population(4))


@pytest.mark.parametrize("kind", [creator.Grid, creator.Rows])
def test_hosts_whose_genes_are_rows(kind):
    rng, toolbox = random.Random(1), base.Toolbox()

    def mutate(host):
        host[rng.randrange(8)][rng.randrange(3)] += 1
        return (host,)

    toolbox.register("evaluate", lambda host: (np.sum(np.array(host)),))
    toolbox.register("mate", lambda *pair: pair)
    toolbox.register("mutate", mutate)
    toolbox.register("select", tools.selBest)
    hosts = [kind([[rng.randrange(9) for _ in range(3)] for _ in range(8)]) for _ in range(10)]
    hosts, viruses, logbook = evolved(toolbox, hosts)
    assert sum(logbook.chapters["viruses"].select("improvements")) > 0
    carried = repr(viruses)
    for host in hosts:
        assert host.fitness.values == toolbox.evaluate(host)
        for row in host:
            row[0] = -1
    assert repr(viruses) == carried


def test_a_statistic_may_share_its_name_with_a_chapters_column(capsys):
    toolbox, stats = paper(), tools.Statistics()
    stats.register("mean", lambda _: -7)
    hosts, _, logbook = evolved(toolbox, toolbox.population(10), stats=stats, verbose=True)
    assert logbook[-1]["mean"] == -7
    mean = sum(host.fitness.values[0] for host in hosts) / 10
    assert logbook.chapters["hosts"][-1]["mean"] == pytest.approx(mean)
    lines = capsys.readouterr().out.splitlines()
    assert lines[2].split().count("mean") == 2
    assert [line.split()[0] for line in lines[3:]] == [str(gen) for gen in range(11)]


def test_a_statistic_may_not_replace_a_column():
    toolbox, stats = paper(), tools.Statistics()
    stats.register("gen", len)
    with pytest.raises(dv.InputError, match="its own 'gen'"):
        evolved(toolbox, toolbox.population(4), stats=stats)


@pytest.mark.parametrize(("p_renew", "carrying"), [(0, 0), (1, 4)])
def test_viruses_end_up_empty_unless_they_are_renewed(p_renew, carrying):
    toolbox, parameters = paper(), dv.Parameters(p_copy=0.9, p_renew=p_renew)
    viruses = evolved(toolbox, toolbox.population(10), parameters, generations=300)[1]
    assert sum(any(entry is not None for entry in virus) for virus in viruses) == carrying
