"""The cheapest of the quickest schedules: a second search, with the finish as its deadline."""

import math
from dataclasses import replace
from decimal import Decimal

from deap_vega.islands.settings import PAPER, Settings
from deap_vega.model import Objective, Project, Result
from deap_vega.parallel.pool import Pool
from deap_vega.solver.search import Hooks, Search

FIRST_SHARE = 0.8  # of the time or the schedules. After a proof, the second search has the rest
_NOTICEABLE_SECONDS = 0.5  # over a time limit


def has_cheaper_ties(project: Project, goal: Objective, settings: Settings) -> bool:
    if goal.kind != "makespan" or settings.algorithm in PAPER or not project.has_prices:
        return False
    return any(
        a.late_cost or len({project.mode_cost(mode) for mode in project.usable_modes(a)}) > 1
        for a in project.activities
    )


def cheapest_tie(quickest: Result, settings: Settings, pool: Pool, hooks: Hooks) -> Result:
    """This search writes no checkpoint, so a run that is killed in it repeats it."""
    project, goal = quickest.project, quickest.goal
    spent = settings.schedules is not None and quickest.schedules >= settings.schedules
    if quickest.schedule is None or quickest.interrupted or spent or _overruns(settings, quickest):
        return quickest
    finish = quickest.schedule.makespan
    day = goal.deadline_date if finish == goal.deadline else None
    quiet = Hooks(hooks.stop, hooks.show and (lambda seconds, *_: _show(hooks, quickest, seconds)))
    cheapest = Search(
        project,
        Objective("cost", Decimal(0), finish, day),
        _what_is_left(settings, quickest),
        pool,
        quiet,
        start=quickest.schedule,
    ).run()
    return replace(
        quickest,
        schedule=cheapest.schedule or quickest.schedule,
        schedules=quickest.schedules + cheapest.schedules,
        seconds=quickest.seconds + cheapest.seconds,
        interrupted=cheapest.interrupted,
    )


def _overruns(settings: Settings, first: Result) -> bool:
    """On a huge plan, getting a second search ready can take more than the time that is left."""
    ready = 2 * float(first.progress[0]["seconds"])  # the first bound comes about half way
    return ready > max((settings.time_limit or math.inf) - first.seconds, _NOTICEABLE_SECONDS)


def _what_is_left(settings: Settings, first: Result) -> Settings:
    seconds, schedules, generations = settings.time_limit, settings.schedules, settings.generations
    return replace(
        settings,
        time_limit=seconds and max(seconds - first.seconds, seconds * (1 - FIRST_SHARE) / 2),
        schedules=schedules and schedules - first.schedules,
        generations=generations and math.ceil(generations * (1 - FIRST_SHARE)),
    )


def _show(hooks: Hooks, first: Result, seconds: float) -> None:
    if hooks.show:
        stage = "the cheapest way to that finish"
        hooks.show(
            first.seconds + seconds, first.objective, first.lower_bound, first.schedules, stage
        )
