"""The resources of a generated file. A budget becomes a material."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from fractions import Fraction

from deap_vega.formats.planning.generated.calendars import CalendarList
from deap_vega.formats.planning.generated.elements import fields, group
from deap_vega.formats.planning.rulings import unique_names
from deap_vega.formats.planning.xml_file import markup
from deap_vega.model import Project, Resource, Schedule
from deap_vega.model.shifts import HOUR
from deap_vega.model.values import Number

_SINCE_ALWAYS, _FOR_EVER = datetime(1984, 1, 1), datetime(2049, 12, 31, 23, 59)


def resource_list(project: Project, schedule: Schedule, calendars: CalendarList) -> str:
    """Their UIDs count from 1. MS Project refuses some characters in a name."""
    numbered = dict(enumerate(project.resources, 1))
    plain = {uid: re.sub(r"[,;\[\]]", " ", own.name) for uid, own in numbered.items()}
    names, loads = unique_names(plain, "Resource"), schedule.load_steps(project)
    rows = []
    for uid, resource in numbered.items():
        row = fields(UID=uid, ID=uid, Name=names[uid], Type=resource.renewable, IsNull=False)
        if resource.renewable:
            peak = max(1, *(load for _, load in loads[resource.name]))
            own = project.clock.resource_calendar(resource) or project.clock.calendar
            row += _renewable(project, resource, peak, calendars.for_resource(names[uid], own))
        else:
            row += fields(StandardRate=resource.unit_cost, StandardRateFormat=8)
        rows.append(markup("Resource", row))
    return group("Resources", rows)


def _renewable(project: Project, resource: Resource, peak: Number, calendar: int) -> str:
    """Where it is unlimited, it gets the most that the schedule uses."""
    steps = [(time, peak if n is None else n) for time, n in project.capacity_steps(resource)]
    return fields(
        MaxUnits=steps[0][1],
        CanLevel=True,
        StandardRate=Fraction(resource.unit_cost) * HOUR / project.clock.seconds,
        StandardRateFormat=2,
        CalendarUID=calendar,
    ) + group("AvailabilityPeriods", _periods(project, steps) if steps[1:] else ())


def _periods(project: Project, steps: list[tuple[Number, Number]]) -> Iterator[str]:
    changes = [project.clock.start_time(time) for time, _ in steps[1:]]
    lasts = [*(change - timedelta(minutes=1) for change in changes), max(_FOR_EVER, *changes)]
    for first, last, (_, units) in zip([_SINCE_ALWAYS, *changes], lasts, steps, strict=True):
        own = fields(AvailableFrom=first, AvailableTo=last, AvailableUnits=units)
        yield markup("AvailabilityPeriod", own)
