"""Solving a project."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from deap_vega.analysis.warnings import remarks
from deap_vega.evolution.parameters import Parameters
from deap_vega.islands.custom import Custom
from deap_vega.islands.settings import DEFAULT_SECONDS, EXACT, Settings
from deap_vega.model import InputError, Objective, Project, Result, Schedule
from deap_vega.model.uncertainty import DEFAULT_SAMPLES, Confidence, Spread, Uncertainty
from deap_vega.model.values import AnyMoment, Money
from deap_vega.parallel.pool import Pool
from deap_vega.parallel.workers import open_pool
from deap_vega.solver.answer import with_remarks
from deap_vega.solver.cheapest import FIRST_SHARE, cheapest_tie, has_cheaper_ties
from deap_vega.solver.loading import get_ready
from deap_vega.solver.reasons import why_infeasible, why_unknown
from deap_vega.solver.search import Hooks, Search, Start


def solve(
    project: Project,
    objective: str | None = None,
    *,
    period_cost: Money | None = None,
    deadline: AnyMoment | None = None,
    algorithm: str = "auto",
    time_limit: float | None = None,
    generations: int | None = None,
    schedules: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    islands: int | None = None,
    population: int | None = None,
    viruses: int | None = None,
    parameters: Parameters | None = None,
    start_from: Result | Schedule | None = None,
    stop: Callable[[], bool] | None = None,
    toolboxes: tuple[Any, Any] | None = None,
    confidence: float | None = None,
    spread: Spread | None = None,
    distribution: str | None = None,
    correlation: float = 0.0,
    samples: int = DEFAULT_SAMPLES,
) -> Result:
    """Find the modes and starts that minimise the objective, "cost" or "makespan".

    The first limit reached ends the search, as does a proof; with none given it gets 10 s. Once
    `stop()` is true, the best so far is returned as interrupted. The arguments mean the same as
    the command line's flags, and `parameters` holds the paper's probabilities.

    `toolboxes` are a host and a virus toolbox to search with, which bring their own algorithm and
    objective. With an `evaluate` of your own, the answer is the fittest schedule that holds.

    `confidence=80` minimises that percentile of the objective. The arguments after it are `risk`'s.
    """
    if not isinstance(project, Project):
        raise InputError(f"solve takes a Project, such as read(path) returns, not {project!r}")
    uncertainty, custom = Uncertainty(spread, distribution, correlation, samples), None
    if confidence is None and uncertainty != Uncertainty():
        raise InputError("spread, distribution, correlation and samples go with a confidence")
    if confidence is not None and toolboxes is not None:
        raise InputError("a confidence brings toolboxes of its own, so give only one of the two")
    goal = Objective.of(project, objective, period_cost, deadline)
    if toolboxes is not None:
        custom = Custom(toolboxes, timed=generations is None and schedules is None)
        given = {"objective": objective, "period_cost": period_cost, "deadline": deadline}
        _require_agreement(custom, project, goal, algorithm, given | {"parameters": parameters})
        project, goal, algorithm = custom.problem.project, custom.problem.goal, custom.algorithm
    settings = Settings(
        algorithm=algorithm,
        time_limit=time_limit,
        generations=generations,
        schedules=schedules,
        seed=seed,
        workers=workers,
        islands=islands,
        population=population,
        viruses=viruses,
        parameters=parameters or Parameters(),
        confidence=None if confidence is None else Confidence(confidence, uncertainty),
    )
    start = start_from.schedule if isinstance(start_from, Result) else start_from
    return run(project, goal, settings, Hooks(stop or bool), start, custom)


def _require_agreement(
    custom: Custom, project: Project, goal: Objective, algorithm: str, given: dict[str, Any]
) -> None:
    """An argument that the toolboxes would overrule is a mistake, and not to be passed over."""
    if project != custom.problem.project:
        raise InputError("the toolboxes were made for another project")
    own = custom.problem.goal
    agrees = {
        "objective": goal.kind == own.kind,
        "period_cost": goal.period_cost == own.period_cost,
        "deadline": goal.limit == own.limit,
        "parameters": False,
    }
    clashes = [name for name, value in given.items() if value is not None and not agrees[name]]
    if clashes := clashes + ["algorithm"] * (algorithm not in ("auto", custom.algorithm)):
        raise InputError(f"give {' and '.join(clashes)} when making the toolboxes, not to solve")


def run(
    project: Project,
    goal: Objective,
    settings: Settings,
    hooks: Hooks,
    start: Start = None,
    custom: Custom | None = None,
) -> Result:
    get_ready(settings, project)
    in_python = bool(custom or settings.confidence)
    with open_pool(settings.workers, processes=in_python, stop=hooks.stop) as pool:
        if settings.confidence:
            from deap_vega.solver.confidence import search_with_confidence  # it loads SciPy

            result = search_with_confidence(project, goal, settings, pool, hooks, start)
        else:
            ties = not custom and has_cheaper_ties(project, goal, settings)
            share = FIRST_SHARE if ties else 1.0
            search = Search(
                project, goal, settings, pool, hooks, start=start, custom=custom, share=share
            )
            result = search.run()
            if ties and not search.answer:
                result = cheapest_tie(result, settings, pool, hooks)
            search.save_answer(result)
        return with_remarks(explained(result, settings, pool, hooks), remarks(project))


def explained(result: Result, settings: Settings, pool: Pool, hooks: Hooks) -> Result:
    """A result without a schedule, with its reason worked out in the time that is left."""
    if result.schedule is not None or result.reason:
        return result
    if result.status == "unknown":
        return replace(result, reason=why_unknown(result))
    began = time.perf_counter() - result.seconds

    def quickest(project: Project) -> Result:
        left = (settings.time_limit or DEFAULT_SECONDS) - (time.perf_counter() - began)
        algorithm = settings.algorithm
        limited = Settings(
            algorithm=algorithm,
            time_limit=max(left, 0.01),
            schedules=None if algorithm in EXACT else 1,  # the others prove nothing beyond bounds
            workers=settings.workers,
        )
        goal = Objective("makespan")
        return Search(replace(project, deadline=None), goal, limited, pool, Hooks(hooks.stop)).run()

    reason = why_infeasible(result.project, result.goal, quickest)
    return replace(result, reason=reason, seconds=time.perf_counter() - began)
