"""How any planning tool's numbers, names, resources and start date become the model's."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeVar

from deap_vega.formats.findings import Findings
from deap_vega.model import Activity, Availability, Calendar, Resource, WorkCalendar
from deap_vega.model.shifts import HOUR
from deap_vega.model.values import Number, ratio
from deap_vega.model.work_calendar import to_instant

Key = TypeVar("Key")
_AMOUNT_STEPS = 10_000
NEGATIVE_COST = "These tasks' costs are negative, and count as 0"
NEGATIVE_RATE = "These resources' rates are negative, and count as 0"


def amount(units: Number | float | Decimal) -> Number:
    """To 1/10,000, so that the solver's scale stays small. What is above 0 stays so."""
    return ratio(round(units * _AMOUNT_STEPS) or int(units > 0), _AMOUNT_STEPS)


def periods(minutes: Number | float | Decimal, period_seconds: int) -> Number:
    """A duration or a lag to the nearest minute, which keeps the solver's tick coarse."""
    return ratio((round(minutes) or int(minutes > 0)) * 60, period_seconds)


def whole_minute(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)


def unique_names(names: Mapping[Key, str], kind: str) -> dict[Key, str]:
    """Each key's name, with the key added to one that is empty or shared."""
    counts = Counter(name.strip() for name in names.values())
    unique: dict[Key, str] = {}
    for key, given in names.items():
        name = given.strip()
        if not name or counts[name] > 1:
            name = f"{name or kind} ({key})"
            while counts[name]:
                name += "'"
            counts[name] = 1
        unique[key] = name
    return unique


class Limit(NamedTuple):
    """A resource's capacity from this moment until the next limit's."""

    since: datetime
    capacity: Number


def renewable(
    name: str,
    limits: Iterable[Limit],
    findings: Findings,
    *,
    unit_cost: Number | Decimal = 0,
    calendar: WorkCalendar | None = None,
) -> Resource:
    """A person or machine. There is none of it before its first limit: see `datetime.min`.

    A capacity that is never above 0 means unlimited. One that ends for good goes on instead, or
    no schedule might exist. An assignment above the capacity takes the whole resource.
    """
    steps = sorted(({datetime.min: 0} | {whole_minute(t): n for t, n in limits}).items())
    if not any(capacity > 0 for _, capacity in steps):
        findings.warn("These resources have no capacity in the file, and count as unlimited", name)
        return Resource(name, unit_cost=unit_cost, calendar=calendar, strict=False)
    while steps[-1][1] <= 0:
        steps.pop()
        findings.warn("These resources' availability ends, but is taken to go on if needed", name)
    lasting = steps[-1][1]
    spans = [
        Availability(since, until, max(capacity, 0))
        for (since, capacity), (until, _) in pairwise(steps)
        if capacity != lasting
    ]
    return Resource(
        name, lasting, unit_cost=unit_cost, availability=spans, calendar=calendar, strict=False
    )


def limits_from(start: datetime, limits: Iterable[Limit]) -> list[Limit]:
    """Without what is over by the project's start, so that `renewable` carries none of it."""
    ordered = sorted(limits, key=lambda limit: limit.since)
    past = [limit for limit in ordered if limit.since <= start]
    later = ordered[len(past) :]
    if past and any(limit.capacity > 0 for limit in (past[-1], *later)):
        return [Limit(datetime.min, past[-1].capacity), *later]
    return ordered


def due(*moments: datetime | None) -> datetime | None:
    """Deadlines and no-later-than finishes are soft, and the earliest one counts."""
    return min(filter(None, moments), default=None)


def begin_at(
    start: datetime,
    calendar: WorkCalendar,
    period_seconds: int,
    activities: Sequence[Activity],
    resources: Sequence[Resource] = (),
) -> tuple[Calendar, list[Activity]]:
    """The project's calendar, begun early enough for all actual and pinned starts.

    Where work could begin before the project's `start`, the others get that as their earliest.
    """
    own = (a.progress.actual_start if a.progress else a.pinned for a in activities)
    first = min([start, *(moment for moment in own if isinstance(moment, date))], key=to_instant)
    dated = Calendar(
        first,
        hours=calendar.week,
        exceptions=calendar.exceptions,
        holidays=calendar.holidays,
        hours_per_day=Fraction(period_seconds, HOUR),
        name=calendar.name,
    )
    early = dated.worked(to_instant(start)) > dated.worked(to_instant(dated.start))
    other_hours = any(resource.calendar for resource in resources) or any(
        a.calendar or a.modes[0].elapsed or any(k.elapsed or k.calendar for k in a.predecessors)
        for a in activities
    )

    def bounded(activity: Activity) -> Activity:
        given = activity.earliest_start
        held = isinstance(given, date) and to_instant(given) >= to_instant(start)
        if held or activity.progress or activity.pinned is not None:
            return activity
        return replace(activity, earliest_start=start) if early or other_hours else activity

    return dated, list(map(bounded, activities))
