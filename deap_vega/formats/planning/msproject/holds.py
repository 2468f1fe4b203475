"""Which tasks MS Project would put elsewhere than a schedule does."""

from dataclasses import replace

from deap_vega.formats.planning.moves import Move, moves
from deap_vega.model import Project, Schedule


def microsoft_moves(project: Project, schedule: Schedule) -> dict[str, Move]:
    """It moves no work for a status date, and its late dates know nothing of resources."""
    if project.status_date is None and not any(a.as_late_as_possible for a in project.activities):
        return moves(project, schedule)
    early = (replace(activity, as_late_as_possible=False) for activity in project.activities)
    return moves(replace(project, activities=tuple(early), status_date=None), schedule)
