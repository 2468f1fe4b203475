"""Why there is no schedule, in the planner's terms."""

from collections.abc import Callable, Collection
from dataclasses import replace

from deap_vega.formats.features import beyond_whole_periods
from deap_vega.model import Objective, Project, Result
from deap_vega.model.limits import MAX_PERIOD
from deap_vega.model.values import Number, exact

# Finds the earliest finish of a project, with no deadline, in whatever time is left.
Quickest = Callable[[Project], Result]


def why_unknown(result: Result) -> str:
    limit = "it was interrupted" if result.interrupted else "its limit"
    advice = (
        "allow more time" if result.algorithm in ("auto", "cp-sat") else "try the algorithm auto"
    )
    return (
        f"{result.algorithm} found no schedule that meets every budget and time limit before "
        f"{limit}, and no proof that there is none: {advice}"
    )


def why_infeasible(project: Project, goal: Objective, quickest: Quickest) -> str:
    """For a project that is proven infeasible although plain arithmetic shows no cause."""
    if goal.deadline is not None:
        free = quickest(_without_soft_dates(project))
        if free.status != "infeasible":
            return _deadline_reason(project, goal.deadline, free)
        if free.reason:
            return free.reason
    bound = [a.id for a in project.activities if a.latest_finish is not None]
    if not bound or quickest(_with_windows(project, ())).status == "infeasible":
        names = ", ".join(resource.name for resource in project.resources if resource.availability)
        if not names:
            return "no choice of modes stays within all budgets at once"
        return f"the work cannot be fitted into the availability of {names} within the budgets"
    for id in bound.copy() if len(bound) > 1 else ():  # drop each that the others fail without
        others = [other for other in bound if other != id]
        status = quickest(_with_windows(project, others)).status
        if status == "unknown":
            break
        bound = others if status == "infeasible" else bound
    times = {id: project.clock.at_finish(project.activity(id).latest_finish or 0) for id in bound}
    finishes = (f"{id} by {project.time_text(time)}" for id, time in times.items())
    which = "latest finishes cannot all" if len(bound) > 1 else "latest finish cannot"
    return f"the {which} be met with these resources and budgets: {', '.join(finishes)}"


def _deadline_reason(project: Project, deadline: Number, free: Result) -> str:
    given = f"deadline {project.finish_text(deadline)}"
    bound = exact(free.lower_bound or 0, "the lower bound", MAX_PERIOD)
    if free.project.targets:  # from a phase's links: the bound is only for schedules that keep them
        bound = 0
    elif not beyond_whole_periods(project):
        bound = max(bound, deadline // 1 + 1)
    if free.makespan == bound > deadline:
        return f"{given}, the earliest possible finish is {project.finish_text(bound)}"
    found = f"; the best found is {project.finish_text(free.makespan)}" if free.makespan else ""
    if bound <= deadline:
        return f"{given}, no schedule can finish by then{found}"
    return f"{given}, no schedule can finish before {project.finish_text(bound)}{found}"


def _without_soft_dates(project: Project) -> Project:
    """Due dates, and links into fixed activities, would come before the finish."""
    activities = (
        replace(a, due=None, late_cost=None, predecessors=() if a.fixed else a.predecessors)
        if a.due is not None or a.fixed
        else a
        for a in project.activities
    )
    return replace(project, activities=tuple(activities))


def _with_windows(project: Project, kept: Collection[str]) -> Project:
    activities = (a if a.id in kept else replace(a, latest_finish=None) for a in project.activities)
    return replace(project, activities=tuple(activities))
