"""The planning tool's file that a project was read from."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Source:
    """What it takes to hand a schedule back in the planner's own file."""

    suffix: str  # ".xml", ".xer" or ".gan"
    data: bytes = field(repr=False)
    project: str | None = None  # which one, if the file has several
    path: Path | None = None  # where it was read from, which is never written to
