"""The search for the least percentile of the objective: the usual one, by a simulated fitness."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

from deap_vega.evolution.host_toolbox import origin_of
from deap_vega.islands.custom import Custom
from deap_vega.islands.settings import Settings
from deap_vega.model import Activity, InputError, Mode, Objective, Project, Result, Schedule
from deap_vega.model.uncertainty import Uncertainty
from deap_vega.parallel.pool import Pool
from deap_vega.problem.problem import Problem
from deap_vega.problem.warm_start import adapt
from deap_vega.simulation.fitness import SimulatedFitness
from deap_vega.simulation.measure import measure
from deap_vega.simulation.simulator import Simulator, warm_up_simulation
from deap_vega.solver.checkpoint import Checkpoint
from deap_vega.solver.search import Hooks, Search
from deap_vega.solver.toolboxes import toolboxes

_COUNTED_ISLANDS = 4  # whatever the workers, so that a seed fixes the answer
_P_KEEP = 0.8  # of a child's modes: the passes that change them go by the planned durations
_OPENINGS_SHARE = 0.3  # of the time limit, at most, for the searches that propose a first host
_OPENING_PLACEMENTS = 500_000  # of activities, in all passes of one such search
_OPENING_PASSES = 100, 20_000
_HEDGES = (0, 1)  # standard deviations that such a search adds to each mean duration
_STEP = Fraction(1, 4)  # of a period, to which those durations are rounded


def search_with_confidence(
    project: Project,
    goal: Objective,
    settings: Settings,
    pool: Pool,
    hooks: Hooks,
    start: Schedule | Checkpoint | None,
) -> Result:
    """The answer's `risk` comes from samples that the search has never seen."""
    assert settings.confidence
    percent, uncertainty = settings.confidence.percent, settings.confidence.uncertainty
    settings = replace(
        settings,
        algorithm="tuned" if settings.algorithm == "auto" else settings.algorithm,
        islands=settings.islands or (_COUNTED_ISLANDS if settings.counted else pool.size),
    )
    warm_up_simulation()
    hosts, viruses = toolboxes(
        project,
        goal.kind,
        settings.algorithm,
        period_cost=goal.period_cost,
        deadline=goal.limit,
        parameters=settings.parameters,
        rng=Random(),
    )
    origin, began = origin_of(hosts), time.perf_counter()
    if origin.breeder:
        origin.breeder.guide = origin.breeder.guide._replace(p_keep=_P_KEEP)
    simulator = Simulator(origin.problem, uncertainty)
    fitness = SimulatedFitness(simulator, percent, settings.seed)
    hosts.register("evaluate", fitness)
    if start is None:
        openings = _openings(origin.problem, uncertainty, settings, hooks)
        start = min(openings, key=lambda s: fitness.of(adapt(origin.problem, s)[0]), default=None)
    custom = Custom((hosts, viruses), timed=not settings.counted)
    search = Search(project, goal, settings, pool, hooks, start=start, custom=custom)
    if not isinstance(start, Checkpoint):
        search.incumbent.seconds = time.perf_counter() - began
    result = search.run()
    if result.schedule is None:
        return result
    risk = measure(simulator, result.schedule, settings.seed, pool, hooks.stop)
    return replace(
        result,
        risk=replace(risk, confidence=percent),
        parameters={**result.parameters, "search_samples": fitness.samples},
    )


def _openings(
    problem: Problem, uncertainty: Uncertainty, settings: Settings, hooks: Hooks
) -> Iterator[Schedule]:
    """Good schedules for the planned durations and for safer ones, which need no simulation."""
    least, most = _OPENING_PASSES
    brief = Settings(
        algorithm="tuned",
        schedules=min(max(_OPENING_PLACEMENTS // problem.size, least), most),
        time_limit=settings.time_limit and settings.time_limit * _OPENINGS_SHARE / 3,
        seed=settings.seed,
    )
    until = time.perf_counter() + (settings.time_limit or math.inf) * _OPENINGS_SHARE
    for hedge in (None, *_HEDGES):
        try:
            project, goal = problem.project, problem.goal
            if hedge is not None:  # hard limits on time are for the planned durations
                activities = [_hedged(a, uncertainty, hedge) for a in project.activities]
                project = replace(project, activities=tuple(activities), deadline=None)
                goal = Objective(goal.kind, goal.period_cost)
            schedule = Search(project, goal, brief, Pool(), Hooks(hooks.stop)).run().schedule
        except InputError:  # the longer durations pass some limit of size
            continue
        if schedule is not None:
            yield schedule
        if hooks.stop() or (time.perf_counter() > until and not settings.counted):
            return


def _hedged(activity: Activity, uncertainty: Uncertainty, deviations: float) -> Activity:
    def longer(mode: Mode) -> Mode:
        mean, deviation = uncertainty.moments(mode)
        duration = math.ceil((mean + deviations * deviation) / _STEP) * _STEP
        return replace(mode, duration=duration) if deviation else mode

    return replace(activity, modes=tuple(map(longer, activity.modes)), latest_finish=None)
