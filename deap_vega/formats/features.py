"""Which of the model's features a project uses, for the formats that cannot hold them all."""

from datetime import date

from deap_vega.model import Project
from deap_vega.model.values import Moment


def beyond_whole_periods(project: Project) -> list[str]:
    """What it has beyond whole periods and amounts on one calendar, which is JSON's format 1."""
    activities, resources, calendar = project.activities, project.resources, project.calendar
    modes = [mode for activity in activities for mode in activity.modes]
    links = [link for activity in activities for link in activity.predecessors]
    spans = [span for resource in resources for span in resource.availability]
    numbers: list[Moment | None] = [
        project.deadline,
        *(n for mode in modes for n in (mode.duration, *mode.demands.values())),
        *(n for a in activities for n in (a.earliest_start, a.latest_finish)),
        *(n for span in spans for n in (span.first, span.last, span.capacity)),
        *(link.lag for link in links),
        *(resource.capacity for resource in resources),
    ]
    prices = [*(mode.fixed_cost for mode in modes), *(r.unit_cost for r in resources)]
    features = {
        "the fractions": any(n is not None and not isinstance(n, int | date) for n in numbers),
        "the dates": any(isinstance(n, date) for n in numbers),
        "the prices finer than a cent": any(price * 100 % 1 for price in prices),
        "the phases": project.phases,
        "the working hours": calendar
        and (calendar.hours or calendar.exceptions or calendar.hours_per_day or calendar.name),
        "the activities' calendars": any(
            a.calendar or a.ignore_resource_calendars for a in activities
        ),
        "the resources' calendars": any(r.calendar or r.days_off for r in resources),
        "the lags' calendars": any(link.calendar for link in links),
        "the elapsed times": any(m.elapsed for m in modes) or any(k.elapsed for k in links),
        "the progress": project.status_date is not None or any(a.progress for a in activities),
        "the pinned starts": any(a.pinned is not None for a in activities),
        "the due dates": any(a.due is not None for a in activities),
        "what is as late as possible": any(a.as_late_as_possible for a in activities),
        "the planned dates": any(
            a.planned_start is not None or a.planned_finish is not None for a in activities
        ),
        "the resources that are not strict": not all(r.strict for r in resources),
        "the paid work": any(mode.work for mode in modes),
        "the estimates": any(mode.estimate for mode in modes),
    }
    return [feature for feature, present in features.items() if present]
