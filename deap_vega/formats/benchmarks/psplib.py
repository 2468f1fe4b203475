"""The format of PSPLIB and MMLIB (.mm, .sm): a header of counts, and three sections."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from deap_vega.formats.benchmarks import common
from deap_vega.formats.benchmarks.common import Job
from deap_vega.model import InputError, Project, Resource
from deap_vega.model.limits import MAX_ACTIVITIES, MAX_LINKS, MAX_MODES, MAX_RESOURCES
from deap_vega.model.values import whole

_TITLES = ("PRECEDENCE RELATIONS", "REQUESTS/DURATIONS", "RESOURCE AVAILABILITIES")
_TITLE_KEYS = {title.replace(" ", ""): title for title in _TITLES}


@dataclass
class _Section:
    title: str
    line: int
    lines: list[tuple[int, str]] = field(default_factory=list)

    def rows(self, names: list[str] | None = None) -> Iterator[tuple[int, list[int]]]:
        """The rows of numbers, below a heading that must list the resources `names`."""
        for index, (line, row) in enumerate(self.lines):
            self.line = line
            if index or not row[0].isalpha():
                yield line, [common.number(word, line) for word in row.split()]
            elif names is not None:
                found = ["".join(pair) for pair in re.findall(r"\b([A-Z])\s*(\d+)", row.upper())]
                if found != names:
                    raise InputError(
                        f"line {line}: the columns are {' '.join(found) or 'missing'}, "
                        f"but the header declares {' '.join(names) or 'no resources'}"
                    )


def parse(text: str, name: str) -> Project:
    header, links, requests, limits = _sections(text)
    if _count(header, "projects", MAX_ACTIVITIES, default=1) != 1:
        raise InputError("files of several projects are not supported")
    if _count(header, "doubly constrained", MAX_RESOURCES, default=0):
        raise InputError(
            "doubly constrained resources are not supported; "
            "give each as one renewable and one nonrenewable resource"
        )
    names = common.resource_names(
        _count(header, "renewable", MAX_RESOURCES), _count(header, "nonrenewable", MAX_RESOURCES)
    )
    jobs, mode_counts = _read_links(links, _count(header, "jobs", MAX_ACTIVITIES))
    _read_modes(requests, jobs, mode_counts, names)
    return common.to_project(jobs, _read_resources(limits, names), name)


def _sections(text: str) -> list[_Section]:
    sections = [_Section("header", 1)]
    for line, row in common.lines(text):
        title = row[:1].isalpha() and _TITLE_KEYS.get("".join(row.upper().split()).rstrip(":"))
        if title:
            if _TITLES[len(sections) - 1 : len(sections)] != (title,):
                raise InputError(f"line {line}: the section {title} is out of place")
            sections.append(_Section(title, line))
        elif row.strip("*-"):
            sections[-1].lines.append((line, row))
    if len(sections) <= len(_TITLES):
        cause = "truncated" if len(sections) > 1 else "truncated, or not in the PSPLIB format"
        raise InputError(f"there is no section {_TITLES[len(sections) - 1]}: the file is {cause}")
    # Without this, a file cut within its last capacity would read as a tighter project.
    if text[-1].isdigit() and "*****" in text:
        raise InputError(f"line {line}: the file may be truncated: no line of * closes it")
    return sections


def _count(header: _Section, key: str, most: int, default: int | None = None) -> int:
    for line, row in header.lines:
        label, colon, value = row.partition(":")
        if colon and " ".join(label.lower().lstrip("- \t").split()).startswith(key):
            number = common.number((value.split() or [""])[0], line)
            return whole(number, f"line {line}: the count of {key}", most)
    if default is None:
        raise InputError(f'the header has no line that counts "{key}"')
    return default


def _read_links(section: _Section, count: int) -> tuple[list[Job], list[int]]:
    jobs: list[Job] = []
    mode_counts, links = [], 0
    for job, (line, row) in enumerate(section.rows(), 1):
        if job > count:
            raise InputError(f"line {line}: the header declares only {count} jobs")
        if len(row) < 3 or row[0] != job:
            raise InputError(f"line {line}: expected job {job}, its mode count and its successors")
        # There is no job 0, so a lone 0 can only mean that there is no successor.
        listed = [] if row[2:] in ([0, 0], [1, 0]) else row[3:]
        if len(listed) != row[2] and row[2:] != [1, 0]:
            raise InputError(
                f"line {line}: job {job} declares {row[2]} successors, but lists {len(listed)}"
            )
        links = whole(links + len(listed), f"line {line}: the number of links", MAX_LINKS)
        mode_counts.append(whole(row[1], f"line {line}: the number of modes", MAX_MODES, 1))
        jobs.append(Job([], [common.check_successor(line, job, s, count) for s in listed]))
    if len(jobs) < count:
        raise InputError(f"line {section.line}: the links end after {len(jobs)} of {count} jobs")
    return jobs, mode_counts


def _read_modes(section: _Section, jobs: list[Job], counts: list[int], names: list[str]) -> None:
    rows = section.rows(names)
    for job, count in enumerate(counts, 1):
        for mode in range(1, count + 1):
            line, row = next(rows, (section.line, []))
            if not row:
                raise InputError(f"line {line}: the modes end before job {job}, mode {mode}")
            lead, values = row[: -len(names) - 1], row[-len(names) - 1 :]
            if lead != [job, mode] and (mode == 1 or lead != [mode]):
                raise InputError(
                    f"line {line}: expected job {job}, mode {mode} of {count}, "
                    f"with a duration and {len(names)} demands"
                )
            jobs[job - 1].modes.append(common.make_mode(line, mode, values, names))
    for line, _ in rows:
        raise InputError(f"line {line}: this is one mode more than the links declare")


def _read_resources(section: _Section, names: list[str]) -> list[Resource]:
    capacities = [value for _, row in section.rows(names) for value in row]
    if len(capacities) != len(names):
        raise InputError(
            f"line {section.line}: expected {len(names)} capacities, found {len(capacities)}"
        )
    return common.make_resources(section.line, names, capacities)


def render(project: Project, *, multi_mode: bool = True) -> str:
    jobs = common.to_jobs(project, multi_mode=multi_mode, nonrenewable=True)
    renewables = sum(resource.renewable for resource in project.resources)
    names = "".join(f"  {r.name[0]} {r.name[1:]}" for r in project.resources)
    rule = "*" * 72
    lines = [
        f"jobs (incl. supersource/sink ):  {len(jobs)}",
        "RESOURCES",
        f"  - renewable                 :  {renewables}   R",
        f"  - nonrenewable              :  {len(project.resources) - renewables}   N",
        "  - doubly constrained        :  0   D",
        rule,
        "PRECEDENCE RELATIONS:",
        "jobnr.    #modes  #successors   successors",
    ]
    for index, job in enumerate(jobs, 1):
        lines.append(_row([index, len(job.modes), len(job.successors), *job.successors]))
    lines += [rule, "REQUESTS/DURATIONS:", f"jobnr. mode duration{names}", "-" * 72]
    for index, job in enumerate(jobs, 1):
        for number, mode in enumerate(job.modes, 1):
            lead = index if number == 1 else ""
            lines.append(_row([lead, number, *common.mode_values(mode, project)]))
    capacities = _row(resource.capacity for resource in project.resources)
    return "\n".join([*lines, rule, "RESOURCEAVAILABILITIES:", names, capacities, rule, ""])


def _row(values: Iterable[object]) -> str:
    return " ".join(f"{value!s:>4}" for value in values)
