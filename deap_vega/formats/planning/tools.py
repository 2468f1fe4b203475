"""Picks the reader or writer of a planning tool, by a file's extension and content.

Each tool's package has `reader.read(data, request)`, which gives a project with its `source`, and
`writer.write(project, schedule)`, which gives that source with the schedule's dates.
"""

import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from deap_vega.formats.dates import CalendarSettings
from deap_vega.formats.files import marked_encoding, project_name, read_bytes
from deap_vega.formats.planning.request import Request
from deap_vega.model import InputError, Project, Schedule
from deap_vega.model.values import freeze

SUFFIXES = (".xml", ".xer", ".gan", ".mpp", ".mpt", ".pod", ".pmxml")
_PACKAGES = {".xml": "msproject", ".xer": "primavera", ".gan": "ganttproject"}
HANDED_BACK = tuple(_PACKAGES)
COMPOUND_FILE, SERIALIZED_JAVA = b"\xd0\xcf\x11\xe0", b"\xac\xed\x00\x05"  # .mpp and .pod
_SIGNATURES = {b"ERMHDR": "primavera", COMPOUND_FILE: "mpxj", SERIALIZED_JAVA: "mpxj"}
_ROOTS = {"Project": "msproject", "project": "ganttproject", "APIBusinessObjects": "mpxj"}
_FIRST_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)


def read_plan(
    path: Path, settings: CalendarSettings, project: str | None = None, encoding: str | None = None
) -> Project:
    try:
        if (settings.start, settings.working_days, settings.holidays) != (None, None, None):
            raise InputError(
                "--start-date, --working-days and --holidays would contradict the file's own "
                "calendars, which it is handed back with; change them in the planning tool"
            )
        data = read_bytes(path)
        reader = import_module(f"{__package__}.{_package(data, path.suffix.lower())}.reader")
        read: Project = reader.read(
            data, Request(project_name(path), project, settings.status_date, encoding)
        )
    except InputError as error:
        raise error.within(path) from None
    if read.source:  # `replace` would check the whole project again
        freeze(read, source=replace(read.source, path=path.absolute()))
    return read


def own_suffix(project: Project) -> str | None:
    """The type of file in which its schedules are handed back, if there is one."""
    return project.source.suffix if project.source else ".xml" if project.calendar else None


def hand_back(project: Project, schedule: Schedule, suffix: str) -> bytes:
    """The planner's own file with these dates, or else a new one for MS Project."""
    if project.source and project.source.suffix == suffix:
        package = _PACKAGES[suffix]
    elif suffix != ".xml":
        raise InputError("a schedule is written as .xml, or in the .xer or .gan file it came from")
    elif project.calendar is None:
        raise InputError("a file for MS Project needs the project to have a start date")
    else:
        package = "generated"
    data: bytes = import_module(f"{__package__}.{package}.writer").write(project, schedule)
    return data


def _package(data: bytes, suffix: str) -> str:
    head = data[:20_000].decode(marked_encoding(data) or "latin-1", "replace").lstrip("\ufeff")
    for signature, package in _SIGNATURES.items():
        if data.startswith(signature) or head.startswith(signature.decode("latin-1")):
            return package
    root = next(filter(None, _FIRST_TAG.findall(head)), None)
    if root is None or not head.lstrip().startswith("<"):
        return _PACKAGES.get(suffix, "mpxj")  # whose reader says what is wrong
    if root not in _ROOTS:
        raise InputError(
            f"this is XML of another kind (<{root[:40]}>), and not from MS Project, Primavera or "
            "GanttProject"
        )
    return _ROOTS[root]
