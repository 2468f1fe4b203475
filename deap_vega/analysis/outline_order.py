"""The order in which a plan's phases and activities are listed."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import merge

from deap_vega.model import Activity, Phase, Project


def outline_order(project: Project) -> Iterator[tuple[Activity | Phase, int]]:
    """Each phase above its members, with how many phases lie around each. Empty ones are left out.

    A phase stands among the activities beside it where its own first activity does.
    """
    place = {activity.id: number for number, activity in enumerate(project.activities)}
    activities: dict[str | None, list[Activity | Phase]] = defaultdict(list)
    phases: dict[str | None, list[Activity | Phase]] = defaultdict(list)
    for activity in project.activities:
        activities[activity.phase].append(activity)
    for phase in project.phases:
        if members := project.outline.members[phase.id]:
            phases[phase.parent].append(phase)
            place[phase.id] = place[members[0].id]

    def within(id: str | None) -> Iterator[Activity | Phase]:
        return iter(merge(activities[id], phases[id], key=lambda part: place[part.id]))

    levels = [within(None)]
    while levels:
        if (part := next(levels[-1], None)) is None:
            levels.pop()
            continue
        yield part, len(levels) - 1
        if isinstance(part, Phase):
            levels.append(within(part.id))
