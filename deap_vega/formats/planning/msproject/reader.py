"""MS Project's XML as a project."""

import re
from collections.abc import Iterator
from datetime import datetime

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.msproject import assignments, constraints, unused
from deap_vega.formats.planning.msproject.plan import Plan
from deap_vega.formats.planning.msproject.timing import Timing
from deap_vega.formats.planning.request import Candidate, Request, choose_project
from deap_vega.model import Activity, InputError, Mode, Phase, Project, Resource, WorkCalendar
from deap_vega.model.source import Source

_IN_CYCLE = re.compile(r"(?<=: |> |e )(-?\d+)(?= ->|$)")


def read(data: bytes, request: Request, findings: Findings | None = None) -> Project:
    findings = findings or Findings()
    plan = Plan(data, findings)
    name = plan.settings.text("Title") or request.name
    names = [name, request.name, plan.settings.text("Name")]
    choose_project([Candidate(len(plan.timings), names)], request.project, findings)
    unused.report(plan, findings, request.status_date is not None)
    start, activities = _activities(plan)
    resources = list(_resources(plan, start, findings))
    calendar, activities = rulings.begin_at(
        start, plan.calendars.project, plan.period, activities, resources
    )
    phases = [
        Phase(task.id, plan.links.of[task], name=task.name, parent=task.phase)
        for task in plan.outline.summaries
    ]
    try:
        return findings.build(
            activities,
            resources,
            name=name,
            calendar=calendar,
            phases=phases,
            status_date=request.status_date,
            source=Source(".xml", data),
        )
    except InputError as error:
        raise InputError(*(_with_names(fault, plan) for fault in error.faults)) from None


def _activities(plan: Plan) -> tuple[datetime, list[Activity]]:
    """With the first moment at which one of them may start."""
    timings = plan.timings.values()
    floors = {t.task: constraints.earliest_start(t, plan.links, plan.start) for t in timings}
    first = min([plan.start, *(floor for task, floor in floors.items() if not task.started)])
    late = constraints.as_late_as_possible(plan.outline, plan.links)
    activities = []
    for task, timing in plan.timings.items():
        try:
            floor = floors[task] if floors[task] > first else None
            activities.append(_activity(plan, timing, floor, task in late))
        except InputError as error:
            raise error if task.label in str(error) else error.within(task.label) from None
    return first, activities


def _activity(plan: Plan, timing: Timing, floor: datetime | None, late: bool) -> Activity:
    task, progress = timing.task, timing.progress(plan.period)
    pinned = None if progress else constraints.pinned(timing)
    movable = progress is None and pinned is None
    return Activity(
        task.id,
        [_mode(timing, plan.period)],
        plan.links.of[task],
        name=task.name,
        earliest_start=floor if floor and movable else 0,
        phase=task.phase,
        calendar=_own_calendar(plan, timing),
        ignore_resource_calendars=timing.ignores_resources,
        due=constraints.due(timing, plan.outline.top),
        pinned=pinned,
        progress=progress,
        as_late_as_possible=late and movable,
        planned_start=task.start,
        planned_finish=task.finish,
    )


def _mode(timing: Timing, period: int) -> Mode:
    loads = (
        (own, own.peak(timing.calendar_of(own)) if own.at_work else 0) for own in timing.assignments
    )
    return assignments.mode(timing.task, loads, timing.seconds, timing.elapsed, period)


def _own_calendar(plan: Plan, timing: Timing) -> WorkCalendar | None:
    """The project's calendar, given to a task, matters only if its resources work beyond it."""
    if timing.patched:
        return timing.calendar
    theirs = (own.supply.calendar for own in timing.assignments if own.at_work and own.supply)
    return None if {timing.own, *theirs} <= {plan.calendars.project} else timing.own


def _resources(plan: Plan, start: datetime, findings: Findings) -> Iterator[Resource]:
    """A resource keeps the project's hours on a task with other ones only if it is told so."""
    usual = plan.calendars.project
    timings = (timing for timing in plan.timings.values() if timing.own not in (None, usual))
    told = {own.supply for t in timings if not t.ignores_resources for own in t.assignments}
    for supply in plan.supplies.values():
        if supply.works or supply.material:
            own = supply in told or supply.calendar != usual
            yield supply.resource(start, plan.period, own, findings)


def _with_names(fault: str, plan: Plan) -> str:
    if not fault.startswith("the links form a cycle"):
        return fault
    titles = {task.id: task.title for task in plan.outline.tasks.values()}
    return _IN_CYCLE.sub(lambda match: titles.get(match[1], match[1]), fault)
