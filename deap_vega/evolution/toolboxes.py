"""The two toolboxes. Each algorithm is a set of registrations in them, for the same loop."""

from random import Random
from typing import Any

from deap import base, tools

from deap_vega.evolution import (
    batches,
    evaluation,
    host_operators,
    tuned,
    tuned_viruses,
    virus_operators,
)
from deap_vega.evolution.draws import GLOBAL, choose
from deap_vega.evolution.host_toolbox import HostToolbox, Origin, origin_of
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.types import FitnessMin, FitnessPair, PricedFitness
from deap_vega.kernels.guide import Guide
from deap_vega.model import InputError, Objective, Project
from deap_vega.model.values import AnyMoment, Money
from deap_vega.problem.problem import Problem

BOTH = "both"
_PAPER = Parameters()


def host_toolbox(
    project: Project,
    objective: str | None = None,
    *,
    period_cost: Money | None = None,
    deadline: AnyMoment | None = None,
    parameters: Parameters = _PAPER,
    fitness: type[Any] | None = None,
    rng: Random = GLOBAL,
) -> Any:
    """A DEAP toolbox with the paper's operators on the hosts of one project.

    `objective` is "cost", "makespan", or "both" for a (cost, makespan) fitness. `fitness` is a
    Fitness class of your own, to go with an `evaluate` of your own.
    """
    problem = problem_of(project, objective, period_cost, deadline)
    return paper_toolboxes(problem, "vega", parameters, rng, fitness, objective == BOTH)[0]


def problem_of(
    project: Project, objective: str | None, period_cost: Money | None, deadline: AnyMoment | None
) -> Problem:
    if not isinstance(project, Project):
        raise InputError(f"a toolbox is for a Project, such as read(path) returns, not {project!r}")
    kind = "cost" if objective == BOTH else objective
    return Problem(project, Objective.of(project, kind, period_cost, deadline))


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


def paper_toolboxes(
    problem: Problem,
    algorithm: str,
    parameters: Parameters,
    rng: Random,
    fitness: type[Any] | None = None,
    both: bool = False,
) -> tuple[Any, Any]:
    hosts = _common(problem, algorithm, rng, fitness, both)
    viruses = virus_toolbox(parameters, rng=rng)
    making = {"problem": problem, "fitness": origin_of(hosts).fitness, "rng": rng}
    hosts.register("population", host_operators.initial_hosts, **making)
    hosts.register("individual", host_operators.random_host, **making)
    hosts.register("mate", host_operators.mate, rng=rng)
    hosts.register(
        "mutate", host_operators.mutate, problem=problem, p_mut=parameters.p_mut, rng=rng
    )
    hosts.register("select", host_operators.select_best)
    if algorithm == "ve":
        hosts.register("breed", batches.no_children)
    else:
        hosts.register("breed", batches.breed, p_cross=parameters.p_cross, rng=rng)
    if algorithm == "ga":
        viruses.register("population", virus_operators.no_viruses)
    return _as_made(hosts, viruses)


def tuned_toolboxes(
    problem: Problem,
    guide: Guide,
    rng: Random,
    fitness: type[Any] | None = None,
    both: bool = False,
) -> tuple[Any, Any]:
    """With `PricedFitness` they are the solver's own, whose hosts no user ever holds."""
    hosts, viruses = _common(problem, "tuned", rng, fitness, both), virus_toolbox(rng=rng)
    origin = origin_of(hosts)
    breeder = origin.breeder = tuned.Breeder(problem, guide, rng, trusting=fitness is PricedFitness)
    hosts.register("population", breeder.population, toolbox=hosts, fitness=origin.fitness)
    hosts.register("individual", breeder.founder, toolbox=hosts, fitness=origin.fitness)
    for name in ("mate", "mutate", "improve", "select"):
        hosts.register(name, getattr(breeder, name), toolbox=hosts)
    for name in ("repair", "shorten", "breed", "infect_all"):
        hosts.register(name, getattr(breeder, name))
    if breeder.trusting:
        hosts.register("evaluate", breeder.evaluate)
    elif both:
        hosts.register("select", tools.selNSGA2)
    viruses.register("virus", breeder.viruses.virus)
    viruses.register("copy", breeder.viruses.copy)
    viruses.register("infect", breeder.infect)
    viruses.register("expose", tuned_viruses.expose_all)
    viruses.register("age", tuned_viruses.age)
    return _as_made(hosts, viruses)


def _common(
    problem: Problem, algorithm: str, rng: Random, fitness: type[Any] | None, both: bool
) -> Any:
    by_objective = not both and fitness in (None, PricedFitness)
    fitness = fitness or (FitnessPair if both else FitnessMin)
    if not (isinstance(fitness, type) and issubclass(fitness, base.Fitness)):
        raise InputError(f"fitness is a class derived from deap.base.Fitness, not {fitness!r}")
    toolbox = HostToolbox(Origin(problem, algorithm, fitness, rng, by_objective))
    toolbox.register("host", host_operators.given_host, problem=problem, fitness=fitness)
    toolbox.register("clone", host_operators.clone)
    evaluate = evaluation.evaluate_both if both else evaluation.evaluate
    toolbox.register("evaluate", evaluate, problem=problem)
    toolbox.register("decode", evaluation.decode, problem=problem)
    return toolbox


def _as_made(hosts: Any, viruses: Any) -> tuple[Any, Any]:
    origin_of(hosts).operators = vars(hosts) | {"infect": viruses.infect}
    return hosts, viruses
