import random

import pytest
from deap import tools
from hypothesis import given

from deap_vega.evolution.batches import no_children
from deap_vega.evolution.loop import coevolve
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.toolboxes import host_toolbox, virus_toolbox
from deap_vega.evolution.types import FitnessMin, Virus
from tests.projects import any_project, random_project

EAGER = Parameters(p_infect=1, p_maxinfect=1)


def populations(project, parameters=EAGER, hosts=10, viruses=3):
    rng = random.Random(0)
    host_box = host_toolbox(project, parameters=parameters, rng=rng)
    virus_box = virus_toolbox(parameters, rng=rng)
    population = host_box.population(n=hosts)
    return population, virus_box.population(population, viruses), host_box, virus_box


@given(any_project)
def test_infection_never_worsens_a_host(project):
    hosts, viruses, host_box, virus_box = populations(project)
    host_box.register("breed", no_children)
    host_box.register("select", lambda hosts, _: hosts)
    before = [host_box.evaluate(host) for host in hosts]
    lists = [host.activity_list.tolist() for host in hosts]
    coevolve(hosts, viruses, host_box, virus_box, generations=3)
    assert all(host_box.evaluate(host) <= old for host, old in zip(hosts, before, strict=True))
    assert all(host_box.evaluate(host) == host.fitness.values for host in hosts)
    assert [host.activity_list.tolist() for host in hosts] == lists


class Numbers(list):
    def __init__(self, numbers):
        super().__init__(numbers)
        self.fitness = FitnessMin()


def one_turn(virus, hosts):
    """One generation of viruses alone, on lists whose fitness is their sum."""
    host_box = host_toolbox(random_project(0))
    host_box.register("clone", Numbers)
    host_box.register("evaluate", lambda host: (sum(host),))
    host_box.register("breed", no_children)
    virus_box = virus_toolbox(Parameters(p_infect=0.5, p_maxinfect=1, p_copy=1, p_cut=1))
    return coevolve([Numbers(h) for h in hosts], [virus], host_box, virus_box, generations=1)


def test_a_useful_virus_copies_and_gains_life():
    virus = Virus([2, None], rate=1)
    hosts, viruses, log = one_turn(virus, [[1, 5], [9, 5]])
    assert hosts == [[1, 5], [2, 5]]
    assert viruses[0] is virus
    assert virus in hosts
    assert (virus.fitness.values, virus.life, virus.alpha) == ((1 - 7,), 6, 6 / 20)
    assert log.chapters["viruses"].select("infections", "improvements") == ([0, 2], [0, 1])


def test_a_harmful_virus_is_cut_while_it_has_life():
    virus = Virus([7, None], rate=1)
    virus.life = 10
    hosts, viruses, _ = one_turn(virus, [[1, 5]])
    assert (hosts, viruses, virus.life) == ([[1, 5]], [[None, None]], 0.9 * 10 - 6)


def test_a_dead_virus_is_replaced_from_a_host():
    _, (new,), _ = one_turn(Virus([7, None], rate=1), [[1, 5]])
    assert (new, new.alpha, new.life, new.rate) == ([1, 5], 0, 0, 0.5)


def test_the_logbook_follows_hosts_and_viruses():
    stats, fame = tools.Statistics(lambda host: host.fitness.values[0]), tools.HallOfFame(1)
    stats.register("worst", max)
    hosts, _, log = coevolve(
        *populations(random_project(3, 12)), generations=8, stats=stats, halloffame=fame
    )
    best = log.chapters["hosts"].select("best")
    assert log.select("gen") == list(range(9))
    assert best == sorted(best, reverse=True)
    assert best[0] > best[-1] == fame[0].fitness.values[0]
    assert log[-1]["worst"] == max(host.fitness.values[0] for host in hosts)
    assert "infections" in str(log)


@pytest.mark.parametrize("limit", [1, 7, 10, 25, 333])
def test_a_schedule_limit_is_met_exactly(limit):
    hosts, viruses, host_box, virus_box = populations(random_project(1))
    calls, evaluate = [], host_box.evaluate
    host_box.register("evaluate", lambda host: calls.append(host) or evaluate(host))
    _, _, log = coevolve(hosts, viruses, host_box, virus_box, schedules=limit)
    assert len(calls) == log[-1]["schedules"] == limit


def test_the_other_stopping_rules():
    project = random_project(1)
    assert len(coevolve(*populations(project), stop=lambda record: record["gen"] == 4)[2]) == 5
    assert len(coevolve(*populations(project), time_limit=0)[2]) == 1
    with pytest.raises(ValueError, match="needs generations"):
        coevolve(*populations(project))
