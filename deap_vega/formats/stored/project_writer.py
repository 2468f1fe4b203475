"""Writing the JSON project format."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from deap_vega.formats.features import beyond_whole_periods
from deap_vega.formats.stored.calendars import CalendarNames, calendar_to_dict
from deap_vega.formats.stored.json_values import (
    FORMAT,
    given,
    json_moment,
    json_money,
    json_number,
)
from deap_vega.formats.stored.project_json import MOMENTS, POINTS, SWITCHES
from deap_vega.model import Activity, Estimate, Link, Mode, Phase, Progress, Project, Resource
from deap_vega.model.values import Number


def render(project: Project) -> str:
    data = project_to_dict(project)
    if findings := given(warnings=project.warnings or None, unused=project.unused or None):
        data |= {"format": FORMAT, **findings}
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def project_to_dict(project: Project) -> dict[str, Any]:
    """The project as JSON-ready values. What has its default value is left out.

    A project that format 1 can hold is written in it, so older releases still read it, and the
    digest in their checkpoints still matches.
    """
    names, calendar = CalendarNames(), project.calendar
    parts = given(
        resources=[_resource(resource, names) for resource in project.resources],
        phases=[_phase(phase, names) for phase in project.phases] or None,
        activities=[_activity(activity, names) for activity in project.activities],
    )
    return given(
        format=FORMAT if beyond_whole_periods(project) else 1,
        name=project.name or None,
        calendar=calendar and calendar_to_dict(calendar, calendar.name),
        calendars=[calendar_to_dict(*named) for named in names.names.items()] or None,
        status_date=json_moment(project.status_date),
        deadline=json_moment(project.deadline),
        period_cost=json_money(project.period_cost),
        **parts,
    )


def _resource(resource: Resource, names: CalendarNames) -> dict[str, Any]:
    spans = [
        {
            "from": json_moment(s.first),
            "to": json_moment(s.last),
            "capacity": json_number(s.capacity),
        }
        for s in resource.availability
    ]
    return given(
        name=resource.name,
        type="renewable" if resource.renewable else "nonrenewable",
        capacity=json_number(resource.capacity),
        unit_cost=json_money(resource.unit_cost) or None,
        availability=spans or None,
        calendar=names.of(resource.calendar),
        days_off=list(map(json_moment, resource.days_off)) or None,
        strict=None if resource.strict else False,
    )


def _phase(phase: Phase, names: CalendarNames) -> dict[str, Any]:
    links = _links(phase.predecessors, names)
    return given(id=phase.id, name=phase.name or None, parent=phase.parent, predecessors=links)


def _activity(activity: Activity, names: CalendarNames) -> dict[str, Any]:
    return given(
        id=activity.id,
        name=activity.name or None,
        phase=activity.phase,
        predecessors=_links(activity.predecessors, names),
        earliest_start=json_moment(activity.earliest_start) or None,
        **{key: json_moment(getattr(activity, key)) for key in MOMENTS},
        late_cost=json_money(activity.late_cost),
        calendar=names.of(activity.calendar),
        **{key: getattr(activity, key) or None for key in SWITCHES},
        progress=activity.progress and _progress(activity.progress),
        modes=[_mode(mode, number) for number, mode in enumerate(activity.modes, 1)],
    )


def _links(links: Iterable[Link], names: CalendarNames) -> list[str | dict[str, Any]] | None:
    return [
        link.predecessor
        if link.kind == "FS" and not link.lag and not link.calendar
        else given(
            id=link.predecessor,
            type=link.kind,
            lag=json_number(link.lag),
            elapsed=link.elapsed or None,
            calendar=names.of(link.calendar),
        )
        for link in links
    ] or None


def _progress(progress: Progress) -> dict[str, Any]:
    return given(
        actual_start=json_moment(progress.actual_start),
        actual_finish=json_moment(progress.actual_finish),
        remaining=json_number(progress.remaining),
        resume=json_moment(progress.resume),
        retained_logic=progress.retained_logic or None,
    )


def _mode(mode: Mode, number: int) -> dict[str, Any]:
    return given(
        name=None if mode.name == str(number) else mode.name,
        duration=json_number(mode.duration),
        elapsed=mode.elapsed or None,
        estimate=mode.estimate and _estimate(mode.estimate),
        fixed_cost=json_money(mode.fixed_cost) or None,
        demands=_amounts(mode.demands),
        work=_amounts(mode.work),
    )


def _estimate(estimate: Estimate) -> dict[str, Any]:
    points = {key: json_number(getattr(estimate, key)) for key in POINTS}
    return points | {"distribution": estimate.distribution}


def _amounts(amounts: Mapping[str, Number]) -> dict[str, Any] | None:
    return {name: json_number(amounts[name]) for name in sorted(amounts)} or None
