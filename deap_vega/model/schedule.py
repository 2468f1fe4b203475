"""A schedule: a mode and a time for each activity."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from deap_vega.model.errors import InputError
from deap_vega.model.parts import Mode, freeze
from deap_vega.model.project import Project


@dataclass(frozen=True)
class Placement:
    """An activity in a mode, from `start` up to but not including `finish`."""

    id: str
    mode: str
    start: int
    finish: int


@dataclass(frozen=True, init=False)
class Schedule:
    """Placements, which can be iterated or looked up by id. `check` says whether they hold."""

    placements: tuple[Placement, ...]

    def __init__(self, placements: Iterable[Placement]) -> None:
        freeze(self, placements=tuple(placements))

    def __iter__(self) -> Iterator[Placement]:
        return iter(self.placements)

    def __len__(self) -> int:
        return len(self.placements)

    def __getitem__(self, id: str) -> Placement:
        return self._by_id[id]

    def __contains__(self, id: object) -> bool:
        return id in self._by_id

    @cached_property
    def makespan(self) -> int:
        return max((placement.finish for placement in self), default=0)

    def modes(self, project: Project) -> Iterator[tuple[Placement, Mode]]:
        """Each placement with the project's mode that it names."""
        for placement in self:
            mode = project.activity(placement.id).mode(placement.mode)
            if mode is None:
                raise InputError(f"activity {placement.id} has no mode {placement.mode}")
            yield placement, mode

    def cost(self, project: Project) -> Decimal:
        return sum((project.mode_cost(mode) for _, mode in self.modes(project)), Decimal(0))

    def load_steps(self, project: Project) -> dict[str, list[tuple[int, int]]]:
        """For each renewable resource, its use over time as (first period, amount) from 0 on."""
        changes = {r.name: Counter({0: 0}) for r in project.resources if r.renewable}
        for placement, mode in self.modes(project):
            for name in mode.demands.keys() & changes.keys():
                changes[name][placement.start] += mode.demands[name]
                changes[name][placement.finish] -= mode.demands[name]
        return {name: _running_total(change) for name, change in changes.items()}

    def totals(self, project: Project) -> dict[str, int]:
        """For each nonrenewable resource, how much of it is used."""
        used = {r.name: 0 for r in project.resources if not r.renewable}
        for _, mode in self.modes(project):
            for name in mode.demands.keys() & used.keys():
                used[name] += mode.demands[name]
        return used

    @cached_property
    def _by_id(self) -> dict[str, Placement]:
        return {placement.id: placement for placement in self}


def _running_total(changes: Counter[int]) -> list[tuple[int, int]]:
    times = sorted(changes)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))
