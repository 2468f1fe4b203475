"""The projects of a benchmark."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from deap_vega.experiments.bench.best_known import Known, Listed
from deap_vega.formats import read
from deap_vega.formats.files import quote
from deap_vega.model import InputError, Objective, Project
from deap_vega.model.values import Moment, whole

Item = TypeVar("Item")
_SUFFIXES = (".mm", ".sm", ".rcp", ".json", ".xlsx")


@dataclass(frozen=True)
class Terms:
    """What is asked of every project."""

    objective: str | None
    period_cost: str | None
    deadline: Moment | None
    unit_costs: Mapping[str, str]


@dataclass(frozen=True)
class Case:
    file: str
    project: Project
    goal: Objective
    known: Known
    digest: str


def evenly_spaced(items: Sequence[Item], count: int | None) -> list[Item]:
    """The middle item of each of `count` equal stretches."""
    if count is None or whole(count, "--sample", 10**9, 1) >= len(items):
        return list(items)
    return [items[(2 * i + 1) * len(items) // (2 * count)] for i in range(count)]


def load_cases(
    folder: Path, best: Mapping[str, Listed], sample: int | None, terms: Terms
) -> list[Case]:
    """Read every file before any is solved, so that a bad one does not end a long run."""
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder")
    # Also those outside the sample, which a stray row would shift.
    if absent := [name for name in best if not (folder / name).is_file()]:
        more = f" (and {len(absent) - 1:,} more)" if absent[1:] else ""
        raise InputError(f"{folder}: --best lists {quote(absent[0])}{more}, which is not there")
    cases, faults = [], list[str]()
    for name in evenly_spaced(list(best) or _project_files(folder), sample):
        try:
            cases.append(_case(folder, name, best.get(name), terms))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    names = {resource.name for case in cases for resource in case.project.resources}
    for name in terms.unit_costs.keys() - names:
        raise InputError(f"--unit-cost: no project in {folder} has a resource {name}")
    return cases


def _project_files(folder: Path) -> list[str]:
    names = (path.name for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES)
    # Office and macOS leave such files beside the real ones.
    if files := sorted(name for name in names if not name.startswith((".", "~$"))):
        return files
    raise InputError(f"{folder}: it holds no project file ({', '.join(_SUFFIXES)})")


def _case(folder: Path, name: str, listed: Listed | None, terms: Terms) -> Case:
    path = folder / name
    project = read(path)
    own = {resource.name for resource in project.resources}
    try:
        if prices := {name: price for name, price in terms.unit_costs.items() if name in own}:
            project = project.with_unit_costs(prices)
        goal = Objective.of(project, terms.objective, terms.period_cost, terms.deadline)
    except InputError as error:
        raise error.within(path) from None
    known = Known() if listed is None else listed.under(goal)
    return Case(name, project, goal, known, hashlib.sha256(path.read_bytes()).hexdigest())
