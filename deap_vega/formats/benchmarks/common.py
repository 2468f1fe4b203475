"""What the benchmark formats share: numbered jobs with successors, and numbered resources.

The psplib package reads these formats too, but it cannot name the line of a fault, takes only a
path in the locale's encoding, and ignores the counts that a file states. A truncated file must
not pass for a smaller project, so the parsers here are our own and cross-check every count.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from deap_vega.formats.features import beyond_whole_periods
from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_LINE_LENGTH
from deap_vega.model import Activity, InputError, Link, Mode, Project, Resource


@dataclass
class Job:
    modes: list[Mode]
    successors: list[int]


def lines(text: str) -> Iterator[tuple[int, str]]:
    for line, row in enumerate(text.split("\n"), 1):
        if len(row) > MAX_LINE_LENGTH:
            raise InputError(f"line {line} is above the limit of {MAX_LINE_LENGTH:,} letters")
        yield line, row.strip()


def number(word: str, line: int) -> int:
    if word.isascii() and word.isdigit() and len(word) < 19:
        return int(word)
    if word.startswith("-") and word[1:].isdigit():
        raise InputError(f"line {line}: {quote(word)} is negative, which no number here may be")
    cause = "is too large" if word.isascii() and word.isdigit() else "is not a whole number"
    raise InputError(f"line {line}: {quote(word)} {cause}")


def make_mode(line: int, index: int, values: Sequence[int], names: Sequence[str]) -> Mode:
    """The mode whose duration and demands are `values`."""
    try:
        return Mode(values[0], dict(zip(names, values[1:], strict=True)), name=str(index))
    except InputError as error:
        raise error.within(f"line {line}") from None


def make_resources(line: int, names: Sequence[str], capacities: Sequence[int]) -> list[Resource]:
    try:
        pairs = zip(names, capacities, strict=True)
        return [Resource(name, amount, renewable=name[0] == "R") for name, amount in pairs]
    except InputError as error:
        raise error.within(f"line {line}") from None


def resource_names(renewable: int, nonrenewable: int = 0) -> list[str]:
    counts = (("R", renewable), ("N", nonrenewable))
    return [f"{kind}{k}" for kind, count in counts for k in range(1, count + 1)]


def check_successor(line: int, job: int, successor: int, count: int) -> int:
    if not 1 <= successor <= count:
        raise InputError(
            f"line {line}: job {job} has the successor {successor}, but the jobs are 1 to {count}"
        )
    return successor


def to_project(jobs: Sequence[Job], resources: Sequence[Resource], name: str) -> Project:
    predecessors: list[list[Link]] = [[] for _ in jobs]
    for index, job in enumerate(jobs, 1):
        link = Link(str(index))
        for successor in job.successors:
            predecessors[successor - 1].append(link)
    activities = (Activity(str(i + 1), job.modes, predecessors[i]) for i, job in enumerate(jobs))
    return Project(activities, resources, name=name)


def to_jobs(project: Project, *, multi_mode: bool, nonrenewable: bool) -> list[Job]:
    """The project's jobs, unless a benchmark file would lose some of it."""
    if lost := list(_losses(project, multi_mode, nonrenewable)):
        raise InputError(f"this format would lose {', '.join(lost)}; use .xlsx or .json")
    jobs = [Job(list(activity.modes), []) for activity in project.activities]
    for index, activity in enumerate(project.activities, 1):
        for link in activity.predecessors:
            jobs[int(link.predecessor) - 1].successors.append(index)
    return jobs


def mode_values(mode: Mode, project: Project) -> list[int]:
    values = mode.duration, *(mode.demands.get(r.name, 0) for r in project.resources)
    return list(map(int, values))  # `to_jobs` has refused any fraction


def _losses(project: Project, multi_mode: bool, nonrenewable: bool) -> Iterator[str]:
    activities, resources = project.activities, project.resources
    modes = [(i, mode) for a in activities for i, mode in enumerate(a.modes, 1)]
    links = [link for activity in activities for link in activity.predecessors]
    renewables = sum(resource.renewable for resource in resources)
    numbered = resource_names(renewables, len(resources) - renewables)
    features = {
        "the activity ids": any(a.id != str(i) for i, a in enumerate(activities, 1)),
        "the activity names": any(a.name for a in activities),
        "the mode names": any(mode.name != str(i) for i, mode in modes),
        "the further modes": not multi_mode and len(modes) > len(activities),
        "the resource names": [(r.name, r.renewable) for r in resources]
        != [(name, name[0] == "R") for name in numbered],
        "the nonrenewable resources": not nonrenewable and renewables < len(resources),
        "the unlimited capacities": any(r.capacity is None for r in resources),
        "the availabilities": any(r.availability for r in resources),
        "the unit costs": any(r.unit_cost for r in resources),
        "the fixed costs": any(mode.fixed_cost for _, mode in modes),
        "the link types and lags": any(link.kind != "FS" or link.lag for link in links),
        "the earliest starts": any(a.earliest_start for a in activities),
        "the latest finishes": any(a.latest_finish is not None for a in activities),
        "the calendar": project.calendar is not None,
        "the deadline": project.deadline is not None,
        "the period cost": project.period_cost is not None,
    }
    yield from (feature for feature, present in features.items() if present)
    yield from beyond_whole_periods(project)
