"""How a project's parts must fit together. Each function yields a sentence for each fault."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date

from deap_vega.model import limits
from deap_vega.model.activities import Activity, Link, Phase
from deap_vega.model.clock import Clock
from deap_vega.model.logic import cycles, unusable
from deap_vega.model.outline import Outline
from deap_vega.model.resources import Resource
from deap_vega.model.values import Moment, Number, moment_text, repeated
from deap_vega.model.work_calendar import to_instant

Activities = Sequence[Activity]
Resources = Sequence[Resource]
Phases = Sequence[Phase]


def size_faults(activities: Activities, resources: Resources, phases: Phases) -> Iterator[str]:
    if not activities:
        yield "the project has no activities"
    modes = sum(len(activity.modes) for activity in activities)
    for what, count, most in (
        ("activities", len(activities), limits.MAX_ACTIVITIES),
        ("phases", len(phases), limits.MAX_ACTIVITIES),
        ("resources", len(resources), limits.MAX_RESOURCES),
        ("links", sum(len(a.predecessors) for a in activities), limits.MAX_LINKS),
        ("modes x resources", modes * len(resources), limits.MAX_TABLE),
    ):
        if count > most:
            yield f"the project has {count:,} {what}, above the limit of {most:,}"


def name_faults(activities: Activities, resources: Resources, phases: Phases) -> Iterator[str]:
    parts: list[Activity | Phase] = [*activities, *phases]
    ids, names = {part.id for part in parts}, {resource.name for resource in resources}
    phase_ids = {None, *(phase.id for phase in phases)}
    for id in repeated(part.id for part in parts):
        yield f"two activities {'or phases ' * (id in phase_ids)}have the id {id}"
    for name in repeated(resource.name for resource in resources):
        yield f"two resources are named {name}"
    for part in parts:
        for link in part.predecessors:
            if link.predecessor not in ids:
                yield f"{_who(part)}: its predecessor {link.predecessor} does not exist"
        if (outer := part.phase if isinstance(part, Activity) else part.parent) not in phase_ids:
            yield f"{_who(part)}: its phase {outer} does not exist"
    for activity in activities:
        for name in dict.fromkeys(
            n for mode in activity.modes for n in (*mode.demands, *mode.work)
        ):
            if name not in names:
                yield f"activity {activity.id}: the resource {name} does not exist"


def undated_faults(
    activities: Activities,
    resources: Resources,
    links: Iterable[Link],
    settings: Iterable[Moment | None],
) -> Iterator[str]:
    """For a project with no calendar: whatever needs one."""
    need = "dates, calendars and elapsed time need the project to have a start date"
    for activity in activities:
        elapsed = any(mode.elapsed for mode in activity.modes)
        if activity.calendar or elapsed or _any_date(_moments(activity)):
            yield f"activity {activity.id}: {need}"
            return
    for resource in resources:
        bounds = [bound for span in resource.availability for bound in (span.first, span.last)]
        if resource.calendar or _any_date([*bounds, *resource.days_off]):
            yield f"resource {resource.name}: {need}"
            return
    if link := next((link for link in links if link.elapsed or link.calendar), None):
        yield f"the link {link}: {need}"
    elif _any_date(settings):
        yield f"the status date and the deadline: {need}"


def outline_faults(activities: Activities, phases: Phases) -> Iterator[str]:
    parents = {phase.id: phase.parent for phase in phases}
    for id, _ in cycles({id: [parent] if parent else [] for id, parent in parents.items()}):
        yield f"phase {id} lies within itself"
        return
    filled: set[str | None] = {None}
    for activity in activities:
        inner = activity.phase
        while inner is not None and inner not in filled:
            filled.add(inner)
            inner = parents[inner]
    parts: list[Activity | Phase] = [*activities, *phases]
    linked = {link.predecessor for part in parts for link in part.predecessors}
    for phase in phases:
        if phase.id not in filled and (phase.predecessors or phase.id in linked):
            yield f"phase {phase.id} has links, but no activities"


def time_faults(activities: Activities, resources: Resources, clock: Clock) -> Iterator[str]:
    for resource in resources:
        resource.capacity_steps(clock.available)  # refuses an overlap
    for activity in activities:
        progress = activity.progress
        what, start = ("actual", progress.actual_start) if progress else ("pinned", activity.pinned)
        if isinstance(start, date) and to_instant(start) < clock.origin:
            yield (
                f"activity {activity.id}: its {what} start {moment_text(start)} is before "
                f"the project's start date {clock.calendar.start}"
            )
        finish = progress.actual_finish if progress else None
        if finish is not None and clock.at_finish(finish) < clock.at_start(start or 0):
            yield f"activity {activity.id}: its actual finish is before its actual start"


def logic_faults(
    activities: Activities, outline: Outline, peaks: Mapping[str, Number]
) -> Iterator[str]:
    for _, cause in cycles(_graph(activities, outline)):
        yield cause
    for activity in activities:
        if not activity.fixed and (fault := unusable(activity.id, activity.open_modes, peaks)):
            yield fault


def _graph(activities: Activities, outline: Outline) -> dict[str, list[str]]:
    """What comes before what. A phase is two points, so that a cycle through it shows it."""

    def source(link: Link) -> str:
        id = link.predecessor
        if id not in outline.phases:
            return id
        return outline.first(id).id if link.from_start else f"the finish of phase {id}"

    graph = {a.id: list(map(source, a.predecessors)) for a in activities}
    for id, phase in outline.phases.items():
        graph[f"the start of phase {id}"] = list(map(source, phase.predecessors))
        graph[f"the finish of phase {id}"] = [member.id for member in outline.members[id]]
        for member in outline.members[id] if phase.predecessors else ():
            graph[member.id].append(f"the start of phase {id}")
    return graph


def _who(part: Activity | Phase) -> str:
    return f"{'activity' if isinstance(part, Activity) else 'phase'} {part.id}"


def _moments(activity: Activity) -> list[Moment | None]:
    a, progress = activity, activity.progress
    own = [a.earliest_start, a.latest_finish, a.due, a.pinned, a.planned_start, a.planned_finish]
    reported = [progress.actual_start, progress.actual_finish, progress.resume] if progress else []
    return own + reported


def _any_date(moments: Iterable[Moment | None]) -> bool:
    return any(isinstance(moment, date) for moment in moments)
