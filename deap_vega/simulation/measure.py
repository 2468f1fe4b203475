"""From a schedule to its `Risk`."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime

import numpy as np

from deap_vega.kernels.arrays import Floats
from deap_vega.kernels.policy import DRIVES, WORK_DRIVES
from deap_vega.model import Objective, Project, Schedule
from deap_vega.model.risk import Chance, Distribution, Driver, Risk
from deap_vega.model.timing import Target
from deap_vega.model.values import Moment
from deap_vega.parallel.pool import Pool
from deap_vega.simulation.remarks import with_remarks
from deap_vega.simulation.sampling import Block, Sampler
from deap_vega.simulation.simulator import Simulator, warm_up_simulation


def measure(
    simulator: Simulator, schedule: Schedule, seed: int, pool: Pool, stop: Callable[[], bool] = bool
) -> Risk:
    """Once `stop()` is true, the figures are those of the samples so far."""
    warm_up_simulation()
    problem = simulator.problem
    project, goal, dates = problem.project, problem.goal, list(_activity_dates(problem.project))
    sampler = Sampler(simulator, schedule, [target for target, _ in dates], seed)
    block = sampler.run(pool, stop)
    samples, makespans = len(block.finishes), simulator.periods(block.finishes)
    if project.calendar:  # a finish that no date can name is refused now, and not when it is shown
        project.calendar.day(math.ceil(makespans.max()))
    risk = Risk(
        project=project,
        schedule=schedule,
        goal=goal,
        uncertainty=replace(simulator.uncertainty, samples=samples),
        seed=seed,
        makespan=_distribution(makespans),
        finish_times=_distribution(block.finishes / problem.ticks.per_period),
        cost=_distribution(block.costs),
        objective=_distribution(objectives(goal, block.costs, makespans)),
        chances=(),
        drivers=_drivers(simulator, sampler, block),
    )
    shares = (block.met / samples).tolist()
    own = (chance._replace(chance=share) for (_, chance), share in zip(dates, shares, strict=True))
    risk = replace(risk, chances=(*_finish_chances(risk), *own))
    return with_remarks(risk, simulator, sampler, block)


def objectives(goal: Objective, costs: Floats, makespans: Floats) -> Floats:
    return makespans if goal.kind == "makespan" else costs + float(goal.period_cost) * makespans


def _distribution(samples: Floats) -> Distribution:
    return Distribution(tuple(np.sort(samples).tolist()))


def _activity_dates(project: Project) -> Iterator[tuple[Target, Chance]]:
    """Each time that an activity should keep, with its chance still to be filled in."""
    clock = project.clock
    for target in project.targets:
        if target.successor is None:
            yield target, Chance("due", project.activity(target.id).due or 0, 0, target.id)
        else:
            when = clock.finish_time(target.time) if project.calendar else target.time
            yield target, Chance("pinned", when, 0, target.id, target.successor)
    for activity in project.activities:
        if (latest := activity.latest_finish) is not None and not activity.finished:
            target = Target(activity.id, False, clock.at_finish(latest))
            yield target, Chance("latest finish", latest, 0, activity.id)


def _finish_chances(risk: Risk) -> Iterator[Chance]:
    project, schedule = risk.project, risk.schedule
    planned = schedule.finish_date(project.calendar) if project.calendar else schedule.makespan
    yield Chance("planned", planned, risk.chance(planned))
    if (theirs := _file_finish(project)) is not None and theirs != planned:
        yield Chance("file", theirs, risk.chance(theirs))
    if (deadline := risk.goal.limit) is not None:
        calendar = project.calendar
        whole_days = calendar and not isinstance(deadline, date) and deadline % 1 == 0
        shown = calendar.last_day(risk.goal.deadline or 0) if calendar and whole_days else deadline
        yield Chance("deadline", shown, risk.chance(deadline))


def _file_finish(project: Project) -> Moment | None:
    """The last day of the dates in the planner's own file."""
    finishes = [a.planned_finish for a in project.activities if a.planned_finish is not None]
    last = max(finishes, key=project.clock.at_finish, default=None)
    return last.date() if isinstance(last, datetime) and last.time() != last.min.time() else last


def _drivers(simulator: Simulator, sampler: Sampler, block: Block) -> dict[str, Driver]:
    problem, shares = simulator.problem, block.drivers / len(block.finishes)
    deviations = simulator.durations.deviation[sampler.modes] / problem.ticks.per_period
    return {
        id: Driver(float(shares[j, DRIVES]), float(shares[j, WORK_DRIVES] * deviations[j]))
        for id, j in problem.index.items()
        if not problem.activities[j].finished
    }
