"""Picks the reader or writer by a file's extension."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from deap_vega.formats import patterson, project_json, psplib
from deap_vega.formats.dates import CalendarSettings
from deap_vega.formats.files import read_text
from deap_vega.model import InputError, Project

File = str | os.PathLike[str]
EXAMPLE = Path(__file__).parents[1] / "examples" / "clinic.xlsx"

_PARSERS = {
    ".json": project_json.parse,
    ".mm": psplib.parse,
    ".sm": psplib.parse,
    ".rcp": patterson.parse,
}
_RENDERERS: dict[str, Callable[[Project], str]] = {
    ".json": project_json.render,
    ".mm": psplib.render,
    ".sm": partial(psplib.render, multi_mode=False),
    ".rcp": patterson.render,
}


def read(
    path: File,
    *,
    resources: File | None = None,
    availability: File | None = None,
    start_date: date | str | None = None,
    working_days: str | Iterable[int | str] | None = None,
    holidays: str | Iterable[date | str] | None = None,
    encoding: str | None = None,
) -> Project:
    """Read a project."""
    path = Path(path)
    settings = CalendarSettings.parse(start_date, working_days, holidays)
    try:
        project = _PARSERS[path.suffix.lower()](read_text(path), path.stem)
    except InputError as error:
        raise error.within(path) from None
    calendar = settings.over(project.calendar)
    return project if calendar == project.calendar else replace(project, calendar=calendar)


def write(project: Project, path: File) -> None:
    path = Path(path)
    path.write_bytes(_RENDERERS[path.suffix.lower()](project).encode())


def example() -> Project:
    """The bundled example: building a small clinic."""
    return read(EXAMPLE)
