"""What the caller asks of a reader, beside the file."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.findings import Findings
from deap_vega.model import InputError
from deap_vega.model.values import listed


class Request(NamedTuple):
    name: str  # for a project that has none of its own
    project: str | None = None
    status_date: date | None = None
    encoding: str | None = None  # of an XER file, which declares none


class Candidate(NamedTuple):
    """One project of a file: its number of activities, and what it may be called."""

    size: int
    names: Sequence[str]


def choose_project(candidates: Sequence[Candidate], wanted: str | None, findings: Findings) -> int:
    """The index of the project that is asked for, or else of the largest."""
    shown = [quote(candidate.names[0]) for candidate in candidates]
    if not candidates:
        raise InputError("the file holds no project")
    matching = [
        index
        for index, candidate in enumerate(candidates)
        if wanted is None or _plain(wanted) in map(_plain, candidate.names)
    ]
    if not matching:
        raise InputError(f"it has no project {quote(wanted)}, only {listed(shown, 20)}")
    chosen = max(matching, key=lambda index: candidates[index].size)
    others = shown[:chosen] + shown[chosen + 1 :]
    if len(matching) > 1:
        findings.warn(f"The largest project, {shown[chosen]}, was read; --project picks", *others)
    elif others:
        findings.leave_out("the file's other projects", *others)
    return chosen


def _plain(name: str) -> str:
    return name.strip().casefold()
