"""The toolboxes of any algorithm, for use in DEAP programs. The tuned ones need the presolve."""

from random import Random
from typing import Any

from deap_vega.evolution.draws import GLOBAL
from deap_vega.evolution.parameters import Parameters
from deap_vega.evolution.toolboxes import BOTH, paper_toolboxes, problem_of, tuned_toolboxes
from deap_vega.islands.settings import PAPER, Settings
from deap_vega.model import InputError, Project
from deap_vega.model.values import AnyMoment, Money
from deap_vega.problem.guide import make_guide
from deap_vega.problem.incumbent import Incumbent
from deap_vega.problem.warm_up import warm_up, warm_up_operators
from deap_vega.solver.presolve import presolve

_PRESOLVE_SECONDS = 60.0  # it rarely takes one


def toolboxes(
    project: Project,
    objective: str | None = None,
    algorithm: str = "tuned",
    *,
    period_cost: Money | None = None,
    deadline: AnyMoment | None = None,
    parameters: Parameters | None = None,
    fitness: type[Any] | None = None,
    rng: Random = GLOBAL,
) -> tuple[Any, Any]:
    """The host toolbox and the virus toolbox of "tuned", "vega", "ga" or "ve" for one project.

    `objective` is "cost", "makespan", or "both" for a (cost, makespan) fitness. `fitness` is a
    Fitness class of your own, to go with an `evaluate` of your own.
    """
    if algorithm not in ("tuned", *PAPER):
        raise InputError(f"there are toolboxes for tuned, {', '.join(PAPER)}, not {algorithm!r}")
    settings = Settings(algorithm=algorithm, parameters=parameters or Parameters())
    problem, both = problem_of(project, objective, period_cost, deadline), objective == BOTH
    warm_up()  # or it would take from the first time limit
    if algorithm in PAPER:
        return paper_toolboxes(problem, algorithm, settings.parameters, rng, fitness, both)
    warm_up_operators()
    guide = presolve(Incumbent(problem, _PRESOLVE_SECONDS, bool), algorithm)
    # With no guide the project is infeasible, and penalties rank the hosts as in the paper.
    guide = guide or make_guide(problem, problem.leanest_modes)
    return tuned_toolboxes(problem, guide, rng, fitness, both)
