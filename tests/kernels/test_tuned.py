from random import Random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from deap_vega.evolution.budget import Budget
from deap_vega.evolution.evaluation import decode_all
from deap_vega.evolution.host_toolbox import origin_of
from deap_vega.evolution.toolboxes import tuned_toolboxes
from deap_vega.evolution.tuned import Pace
from deap_vega.evolution.types import PricedFitness
from deap_vega.kernels.niches import admit_all, empty_population
from deap_vega.model import Objective
from deap_vega.problem.guide import make_guide
from deap_vega.problem.problem import Problem
from tests.projects import any_project, random_project


def toolboxes_for(project, kind="makespan", deadline=None):
    problem = Problem(project, Objective.of(project, kind, None, deadline))
    guide = make_guide(problem, problem.leanest_modes)
    toolbox, for_viruses = tuned_toolboxes(problem, guide, Random(0), PricedFitness)
    breeder = origin_of(toolbox).breeder
    breeder.pace = Pace(60, 30, 0.05)
    return toolbox, for_viruses, breeder


@settings(max_examples=150)
@given(any_project, st.sampled_from(["cost", "makespan"]), st.sampled_from([None, 0, 12]))
def test_every_tuned_host_is_what_the_plain_decoder_makes_of_it(project, kind, deadline):
    (toolbox, for_viruses, breeder), budget = toolboxes_for(project, kind, deadline), Budget()
    hosts = breeder.founders(toolbox, 6, budget)
    for _ in range(3):
        best = max(host.fitness.wvalues for host in hosts)
        hosts = toolbox.select(hosts + toolbox.breed(toolbox, hosts, budget), 6)
        before, after = breeder.infect_all(
            toolbox, for_viruses, for_viruses.virus(hosts[0]), hosts, [0, 3], budget
        )
        assert all(new <= old for old, new in zip(before, after, strict=True))
        assert max(host.fitness.wvalues for host in hosts) >= best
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
