"""The two toolboxes. Each algorithm is a set of registrations in them, for the same loop."""

from datetime import date
from random import Random
from typing import Any

from deap import base

from deap_vega.evolution import batches, evaluation, host_operators, tuned, virus_operators
from deap_vega.evolution.draws import GLOBAL, choose
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.types import FitnessMin, FitnessPair
from deap_vega.model import Objective, Project
from deap_vega.model.values import Money
from deap_vega.problem.problem import Problem

_PAPER = Parameters()


def host_toolbox(
    project: Project,
    objective: str | None = None,
    *,
    period_cost: Money | None = None,
    deadline: int | date | None = None,
    parameters: Parameters = _PAPER,
    fitness: type[Any] | None = None,
    rng: Random = GLOBAL,
) -> Any:
    """A DEAP toolbox with the paper's operators on the hosts of one project.

    `objective` is "cost", "makespan", or "both" for a (cost, makespan) fitness. `fitness` is a
    Fitness class of your own, to go with an `evaluate` of your own.
    """
    both = objective == "both"
    goal = Objective.of(project, "cost" if both else objective, period_cost, deadline)
    problem = Problem(project, goal)
    toolbox = paper_hosts(
        problem, parameters, rng, fitness or (FitnessPair if both else FitnessMin)
    )
    if both:
        toolbox.register("evaluate", evaluation.evaluate_both, problem=problem)
    return toolbox


def paper_hosts(
    problem: Problem, parameters: Parameters, rng: Random, fitness: type[Any] = FitnessMin
) -> Any:
    toolbox = base.Toolbox()
    making = {"problem": problem, "fitness": fitness, "rng": rng}
    toolbox.register("population", host_operators.initial_hosts, **making)
    toolbox.register("individual", host_operators.random_host, **making)
    toolbox.register("clone", host_operators.clone)
    toolbox.register("mate", host_operators.mate, rng=rng)
    toolbox.register(
        "mutate", host_operators.mutate, problem=problem, p_mut=parameters.p_mut, rng=rng
    )
    toolbox.register("evaluate", evaluation.evaluate, problem=problem)
    toolbox.register("select", host_operators.select_best)
    toolbox.register("breed", batches.breed, p_cross=parameters.p_cross, rng=rng)
    toolbox.register("decode", evaluation.decode, problem=problem)
    return toolbox


def virus_toolbox(parameters: Parameters = _PAPER, *, rng: Random = GLOBAL) -> Any:
    """A DEAP toolbox with the paper's operators on viruses, for hosts of any sequence type."""
    toolbox = base.Toolbox()
    toolbox.register(
        "virus", virus_operators.new_virus, toolbox=toolbox, p_infect=parameters.p_infect
    )
    toolbox.register("population", virus_operators.initial_viruses, toolbox=toolbox)
    toolbox.register("expose", virus_operators.expose, p_maxinfect=parameters.p_maxinfect, rng=rng)
    toolbox.register("infect", virus_operators.infect)
    toolbox.register("copy", virus_operators.copy, p_copy=parameters.p_copy, rng=rng)
    toolbox.register(
        "cut", virus_operators.cut, p_cut=parameters.p_cut, p_renew=parameters.p_renew, rng=rng
    )
    toolbox.register("age", virus_operators.age, gamma=parameters.gamma)
    toolbox.register("choose", choose, rng=rng)
    return toolbox


def tuned_toolboxes(breeder: tuned.Breeder) -> tuple[Any, Any]:
    """The paper's two toolboxes, with the tuned operators registered over theirs."""
    hosts = paper_hosts(breeder.problem, _PAPER, breeder.rng)
    for name in ("population", "evaluate", "breed", "select", "infect_all"):
        hosts.register(name, getattr(breeder, name))
    viruses = virus_toolbox(rng=breeder.rng)
    viruses.register("virus", breeder.virus)
    viruses.register("expose", tuned.expose_all)
    viruses.register("age", tuned.age)
    return hosts, viruses
