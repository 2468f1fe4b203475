"""How likely a schedule's finish and cost are."""

from collections.abc import Callable
from dataclasses import replace

from deap_vega.analysis.warnings import remarks
from deap_vega.islands.settings import Settings
from deap_vega.model import InputError, Objective, Project, Result, Risk, Schedule, check
from deap_vega.model.uncertainty import DEFAULT_SAMPLES, Spread, Uncertainty
from deap_vega.model.values import AnyMoment, Money
from deap_vega.parallel.workers import open_pool
from deap_vega.problem.problem import Problem
from deap_vega.simulation.measure import measure
from deap_vega.simulation.simulator import Simulator
from deap_vega.solver.answer import with_remarks
from deap_vega.solver.search import Hooks
from deap_vega.solver.solve import run

_ISLANDS = 2
_PLACEMENTS = 10_000_000  # of activities, in all passes of the search: a few seconds
_FEWEST_PASSES, _MOST_PASSES = 1_000, 200_000


def risk(
    project: Project,
    objective: str | None = None,
    *,
    start_from: Result | Schedule | None = None,
    spread: Spread | None = None,
    distribution: str | None = None,
    correlation: float = 0.0,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    period_cost: Money | None = None,
    deadline: AnyMoment | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    stop: Callable[[], bool] | None = None,
) -> Risk:
    """Simulate the schedule in `start_from`, or else solve the project and simulate the answer.

    The arguments mean the same as the command line's flags. A result brings its own objective,
    period cost and deadline, for those that are not given.
    """
    if not isinstance(project, Project):
        raise InputError(f"risk takes a Project, such as read(path) returns, not {project!r}")
    uncertainty = Uncertainty(spread, distribution, correlation, samples)
    schedule = start_from.schedule if isinstance(start_from, Result) else start_from
    earlier = start_from.goal if isinstance(start_from, Result) else None
    if start_from is not None and not isinstance(schedule, Schedule):
        raise InputError(f"start_from is a schedule or a result with one, not {start_from!r}")
    if schedule is not None:
        require_sound(project, schedule)
    goal = goal_for(project, objective, period_cost, deadline, earlier)
    settings = search_settings(project, time_limit, seed, workers)
    result = assess(project, goal, uncertainty, settings, Hooks(stop or bool), schedule)
    if result.risk is None:
        raise InputError(f"there is no schedule to simulate: {result.reason}")
    return result.risk


def goal_for(
    project: Project,
    objective: str | None,
    period_cost: Money | None,
    deadline: AnyMoment | None,
    earlier: Objective | None,
) -> Objective:
    """What is given, else what the schedule was made for, else the project's own."""
    if earlier:
        objective = objective or earlier.kind
        period_cost = earlier.period_cost if period_cost is None else period_cost
        deadline = earlier.limit if deadline is None else deadline
    return Objective.of(project, objective, period_cost, deadline)


def search_settings(
    project: Project, time_limit: float | None, seed: int, workers: int | None
) -> Settings:
    """With no time limit the search is counted, so that a seed fixes the schedule too."""
    if time_limit is not None:
        return Settings(time_limit=time_limit, seed=seed, workers=workers)
    passes = min(max(_PLACEMENTS // len(project.activities), _FEWEST_PASSES), _MOST_PASSES)
    return Settings(
        algorithm="tuned", schedules=passes, islands=_ISLANDS, seed=seed, workers=workers
    )


def assess(
    project: Project,
    goal: Objective,
    uncertainty: Uncertainty,
    settings: Settings,
    hooks: Hooks,
    schedule: Schedule | None = None,
) -> Result:
    """A sound schedule that is given, or else the search's, with its risk."""
    simulator = Simulator(Problem(project, goal), uncertainty)
    if schedule is None:
        result = run(project, goal, settings, hooks)
    else:
        result = Result(project=project, goal=goal, status="feasible", schedule=schedule)
    if result.schedule is None:
        return result
    with open_pool(settings.workers, stop=hooks.stop) as pool:
        found = measure(simulator, result.schedule, settings.seed, pool, hooks.stop)
    interrupted = result.interrupted or found.uncertainty != uncertainty
    return with_remarks(replace(result, risk=found, interrupted=interrupted), remarks(project))


def require_sound(project: Project, schedule: Schedule) -> None:
    """A deadline that it misses is no obstacle: that is just a chance to report."""
    unlimited = project if project.deadline is None else replace(project, deadline=None)
    if faults := check(unlimited, schedule):
        more = f" (and {len(faults) - 1:,} more)" * (len(faults) > 1)
        raise InputError(
            f"the schedule does not hold for this project: {faults[0]}{more}; "
            "solve with --start-from mends it"
        )
