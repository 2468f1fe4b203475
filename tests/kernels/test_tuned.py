from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deap_vega.evolution.budget import Budget
from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.host_toolbox import origin_of
from deap_vega.evolution.pace import Pace
from deap_vega.evolution.toolboxes import tuned_toolboxes
from deap_vega.evolution.types import PricedFitness
from deap_vega.experiments.generator import generate
from deap_vega.kernels.niches import admit_all, empty_population
from deap_vega.model import Activity, InputError, Mode, Objective, Project, Resource, check
from deap_vega.problem.guide import make_guide
from deap_vega.problem.problem import Problem
from tests.projects import any_project, random_project


def toolboxes_for(project, kind="makespan", deadline=None):
    problem = Problem(project, Objective.of(project, kind, None, deadline))
    guide = make_guide(problem, problem.leanest_modes)
    toolbox, for_viruses = tuned_toolboxes(problem, guide, Random(0), PricedFitness)
    breeder = origin_of(toolbox).breeder
    breeder.pace = Pace(60, 30, 1000)
    return toolbox, for_viruses, breeder


@settings(max_examples=150)
@given(any_project, st.sampled_from(["cost", "makespan"]), st.sampled_from([None, 0, 12]))
def test_every_tuned_host_is_what_the_plain_decoder_makes_of_it(project, kind, deadline):
    (toolbox, for_viruses, breeder), budget = toolboxes_for(project, kind, deadline), Budget()
    hosts = breeder.founders(toolbox, 6, budget)
    for _ in range(3):
        best = max(host.fitness.wvalues for host in hosts)
        hosts = toolbox.select(hosts + toolbox.breed(toolbox, hosts, budget), 6)
        assert max(host.fitness.wvalues for host in hosts) >= best
        before, after = breeder.infect_all(
            toolbox, for_viruses, for_viruses.virus(hosts[0]), hosts, [0, 3], budget
        )
        assert all(new <= old for old, new in zip(before, after, strict=True))
        kept = 2 if kind == "cost" else 1  # for the makespan, a virus breaks ties its own way
        assert max(host.fitness.wvalues for host in hosts)[:kept] >= best[:kept]
    genes = np.array([host.genes for host in hosts])
    for host, own, value in zip(hosts, genes, decode_all(breeder.problem, genes), strict=True):
        if breeder.problem.is_feasible(host.fitness.values[0]):
            assert (host.fitness.values[0], host.genes.tolist()) == (value, own.tolist())


def test_breeding_uses_exactly_the_passes_that_are_left():
    toolbox, _, breeder = toolboxes_for(random_project(1, 12))
    hosts = breeder.founders(toolbox, 6, Budget())
    for limit in range(1, 12):
        budget = Budget(limit)
        toolbox.breed(toolbox, hosts, budget)
        assert budget.used == limit


def admitted(radius, start, value):
    """Who holds the places of hosts that start at 0, 10 and 20, with fitness 5, 6 and 9."""
    population = empty_population(3, 1, reach=50)._replace(radius=radius)
    population.genes[:, 2, 0], population.scores[:] = [0, 10, 20], [[5, 0], [6, 0], [9, 0]]
    admit_all(population, np.array([[[0], [0], [start]]], np.int32), np.array([[value, 0.0]]), 7)
    return population.source.tolist()


def test_the_rule_of_niches_worked_by_hand():
    assert admitted(4.0, start=40, value=8.0) == [0, 1, 7]  # alone, it replaces the weakest
    assert admitted(4.0, start=40, value=10.0) == [0, 1, 2]  # unless it is weaker still
    assert admitted(4.0, start=11, value=5.5) == [0, 7, 2]  # it replaces a weaker neighbour
    assert admitted(4.0, start=11, value=8.0) == [0, 1, 2]  # a fitter neighbour keeps it out
    assert admitted(0.0, start=11, value=8.0) == [0, 1, 7]


@settings(max_examples=40)
@given(st.integers(0, 10_000), st.integers(2, 14))
def test_shorten_gives_a_shorter_schedule_that_holds_or_changes_nothing(seed, size):
    project = generate(size, seed=seed)
    toolbox, _, breeder = toolboxes_for(project)
    (host,) = breeder.founders(toolbox, 1, Budget())
    for _ in range(50):
        before, old = toolbox.decode(host), toolbox.clone(host)
        toolbox.shorten(host)
        if host == old:
            break
        assert toolbox.decode(host).makespan < before.makespan
        assert check(project, toolbox.decode(host)) == []


def test_shorten_finds_a_perfect_packing():
    """24 units of work fill 4 periods of 6, but only if all take their leaner mode."""
    jobs = [
        Activity(str(i), [Mode(length + 1, {"crew": crew}), Mode(length, {"crew": crew})])
        for i, (length, crew) in enumerate([(1, 5), (3, 2), (3, 1), (1, 1), (1, 3), (2, 3)])
    ]
    project = Project(jobs, [Resource("crew", 6)])
    toolbox, _, _ = toolboxes_for(project)
    host = toolbox.host(range(8), [0] * 8)
    assert toolbox.decode(host).makespan > 6
    for _ in range(10):
        toolbox.shorten(host)
    assert (toolbox.decode(host).makespan, check(project, toolbox.decode(host))) == (4, [])


def test_shorten_refuses_a_host_that_does_not_fit():
    toolbox, _, breeder = toolboxes_for(generate(10, seed=1))
    (host,) = breeder.founders(toolbox, 1, Budget())
    host.modes[3] = 7
    with pytest.raises(InputError, match="activity 3 mode 7"):
        toolbox.shorten(host)
