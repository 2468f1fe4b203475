"""Picks the reader or writer by a file's extension."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from deap_vega.formats.benchmarks import patterson, psplib
from deap_vega.formats.dates import CalendarSettings
from deap_vega.formats.files import project_name, read_text, write_whole
from deap_vega.formats.planning import tools
from deap_vega.formats.stored import project_json, project_writer
from deap_vega.model import InputError, Project, Result

File = str | os.PathLike[str]
EXAMPLE = Path(__file__).parents[1] / "examples" / "clinic.xlsx"
FILE_TYPES = ".xlsx, .xls, .ods, .csv, .xml, .xer, .gan, .mpp, .pod, .json, .mm, .sm and .rcp"

_PARSERS = {
    ".json": project_json.parse,
    ".mm": psplib.parse,
    ".sm": psplib.parse,
    ".rcp": patterson.parse,
}
_RENDERERS: dict[str, Callable[[Project], str]] = {
    ".json": project_writer.render,
    ".mm": psplib.render,
    ".sm": partial(psplib.render, multi_mode=False),
    ".rcp": patterson.render,
}


_CSV = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


def read(
    path: File,
    *,
    resources: File | None = None,
    availability: File | None = None,
    start_date: date | str | None = None,
    working_days: str | Iterable[int | str] | None = None,
    holidays: str | Iterable[date | str] | None = None,
    encoding: str | None = None,
    status_date: date | str | None = None,
    project: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Project:
    """Read a project from a table, a planning tool's file, JSON or a benchmark file.

    The types are .xlsx, .xls, .ods and .csv; .xml, .xer, .gan, .mpp and .pod; .json; and .mm, .sm
    and .rcp. `project` names one of several in a planning tool's file, or a workbook's sheet.
    `columns` says what a table's titles mean, as in {"Dauer": "duration", "Rank": "ignore"}.
    When `path` is a CSV table of activities, `resources` and `availability` are the other tables,
    and `encoding` names the code page of those that are not Unicode. `start_date`, `working_days`
    (such as "Mon-Sat") and `holidays` each replace the file's own. So does `status_date`, the
    last day reported. Bad input raises `InputError`.
    """
    path, suffix = Path(path), Path(path).suffix.lower()
    calendar = CalendarSettings.parse(start_date, working_days, holidays, status_date)
    if project is not None and suffix not in (*tools.SUFFIXES, *_WORKBOOKS):
        raise InputError(f"{path}: --project is for planning tools' files and workbooks")
    if columns and suffix not in (*_CSV, *_WORKBOOKS):
        raise InputError(f"{path}: --column is for workbooks and CSV files")
    if suffix in _CSV:
        from deap_vega.formats.tables.reader import read_csv_files

        others = (None if file is None else Path(file) for file in (resources, availability))
        return read_csv_files(path, next(others), next(others), calendar, encoding, columns or {})
    if suffix not in (*_WORKBOOKS, *_PARSERS, *tools.SUFFIXES):
        raise InputError(f"{path}: {_why_unknown(path)}")
    if (resources, availability) != (None, None) or (encoding is not None and suffix != ".xer"):
        raise InputError(
            f"{path}: --resources, --availability and --encoding are for CSV files "
            "(XER takes --encoding too)"
        )
    if suffix in tools.SUFFIXES:
        return tools.read_plan(path, calendar, project, encoding)
    if suffix in _WORKBOOKS:
        from deap_vega.formats.tables.reader import read_workbook

        return read_workbook(path, calendar, columns or {}, project)
    return _read_parsed(path, suffix, calendar)


def _read_parsed(path: Path, suffix: str, calendar: CalendarSettings) -> Project:
    # Only digits matter in a benchmark file, so its remarks may be in any code page.
    unmarked = "utf-8" if suffix == ".json" else "latin-1"
    try:
        project = _PARSERS[suffix](read_text(path, unmarked), project_name(path))
    except InputError as error:
        raise error.within(path) from None
    changed = calendar.over(project.calendar)
    if changed == project.calendar and calendar.status_date is None:
        return project
    return replace(
        project, calendar=changed, status_date=calendar.status_date or project.status_date
    )


def _why_unknown(path: Path) -> str:
    if path.is_dir():
        return "this is a folder, not a file"
    if not path.exists():
        return "there is no such file"
    if path.suffix.lower() in (".xlsb", ".numbers"):
        return f"{path.suffix} files cannot be read; save it as .xlsx"
    return f"the file type is unknown; the types are {FILE_TYPES}"


def write(project: Project | Result, path: File) -> None:
    """Write a project as .xlsx or .json, or as .mm, .sm or .rcp if that loses none of it.

    Given a result, write its schedule into a copy of the .xml, .xer or .gan file that its project
    was read from. Any other project with a start date gets a new .xml file for MS Project.
    """
    path = Path(path)
    write_whole(path, _render(project, path))


def _hand_back(result: Result, path: Path) -> bytes:
    origin = result.project.source.path if result.project.source else None
    if result.schedule is None:
        raise InputError("the result has no schedule")
    if origin and origin.exists() and path.exists() and path.samefile(origin):
        raise InputError("this is the plan that was read, which is never overwritten")
    return tools.hand_back(result.project, result.schedule, path.suffix.lower())


def _render(project: Project | Result, path: Path) -> bytes:
    suffix = path.suffix.lower()
    try:
        if isinstance(project, Result):
            return _hand_back(project, path)
        if suffix == ".xlsx":
            from deap_vega.formats.tables.writing import workbook

            return workbook.render(project)
        if suffix not in _RENDERERS:
            raise InputError("a project can be written as .xlsx, .json, .mm, .sm or .rcp")
        return _RENDERERS[suffix](project).encode()
    except InputError as error:
        raise error.within(path) from None


def example() -> Project:
    """The bundled example: building a small clinic."""
    return read(EXAMPLE)
