"""The order of the rows: each phase above what lies in it."""

from collections import defaultdict
from collections.abc import Iterator

from deap_vega.model import Activity, Phase, Project

Part = Activity | Phase


def row_order(project: Project) -> tuple[list[Part], dict[str, int]]:
    """The parts, and by id their places in the project, if the rows cannot keep that order."""
    parts = list(_interleaved(project))
    if _is_nested(parts):
        return parts, {}
    return list(_nested(project)), {part.id: place for place, part in enumerate(parts, 1)}


def _outer(part: Part) -> str | None:
    return part.parent if isinstance(part, Phase) else part.phase


def _interleaved(project: Project) -> Iterator[Part]:
    """Activities and phases both in their own order, with each phase before it is needed."""
    places, written = {phase.id: index for index, phase in enumerate(project.phases)}, 0
    for activity in project.activities:
        needed = max((places[p.id] + 1 for p in project.outline.around(activity)), default=0)
        yield from project.phases[written:needed]
        written = max(written, needed)
        yield activity
    yield from project.phases[written:]


def _is_nested(parts: list[Part]) -> bool:
    around: list[str | None] = [None]
    for part in parts:
        while around and around[-1] != _outer(part):
            around.pop()
        if not around:
            return False
        around.append(part.id)
    return True


def _nested(project: Project) -> Iterator[Part]:
    within: dict[str | None, list[Part]] = defaultdict(list)
    parts: list[Part] = [*project.activities, *project.phases]
    for part in parts:
        within[_outer(part)].append(part)
    waiting = within[None][::-1]
    while waiting:
        yield (part := waiting.pop())
        waiting += reversed(within[part.id])
