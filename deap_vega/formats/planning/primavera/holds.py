"""Which activities need a constraint, so that scheduling in Primavera leaves them where they are.

Primavera first puts every activity as early as it can, also those that are as late as possible,
and only then slides these up to their successors. So none of them holds a successor in place.
"""

from collections.abc import Mapping

from deap_vega.analysis.critical_path import earliest_span, link_order
from deap_vega.formats.planning.moves import Move
from deap_vega.model import Project, Schedule
from deap_vega.model.timing import Span


def held(
    project: Project, schedule: Schedule, moves: Mapping[str, Move], must_finish: bool
) -> set[str]:
    """`must_finish` is whether the project has a date that loose ends would slide up to."""
    clock, spans = project.clock, schedule.spans(project)
    modes = {placed.id: mode for placed, mode in schedule.modes(project)}
    found: set[str] = set()
    early: dict[str, Span] = {}
    for activity in link_order(project):
        id, calendar = activity.id, activity.calendar or clock.calendar
        early[id] = earliest_span(project, activity, modes[id], project.links[id], early)
        later = clock.worked(calendar, spans[id].resume) > clock.worked(calendar, early[id].resume)
        if moves[id].held if activity.as_late_as_possible and id in moves else later:
            found.add(id)
            # What holds work under way is a finish constraint, which not every scheduler obeys.
            early[id] = early[id] if activity.progress else spans[id]
    finish = max(span.finish for span in spans.values())
    if must_finish or max(span.finish for span in early.values()) < finish:
        followed = {link.predecessor for links in project.links.values() for link in links}
        late = (a.id for a in project.activities if a.as_late_as_possible and a.id in moves)
        found |= {id for id in late if id not in followed and moves[id].moved}
    return found
