"""The Patterson format (.rcp): one stream of numbers, in which line breaks mean nothing."""

from deap_vega.formats.benchmarks import common
from deap_vega.formats.benchmarks.common import Job
from deap_vega.formats.files import quote
from deap_vega.model import InputError, Project
from deap_vega.model.limits import MAX_ACTIVITIES, MAX_LINKS, MAX_RESOURCES, MAX_TABLE
from deap_vega.model.values import whole


class _Stream:
    def __init__(self, text: str) -> None:
        rows = common.lines(text)
        self._words = ((line, word) for line, row in rows for word in row.split())
        self.line = 1

    def take(self, what: str) -> int:
        self.line, word = next(self._words, (self.line, ""))
        if not word:
            raise InputError(f"line {self.line}: the file is truncated: it ends before {what}")
        return common.number(word, self.line)

    def count(self, what: str, most: int) -> int:
        return whole(self.take(what), f"line {self.line}: {what}", most)

    def end(self, jobs: int) -> None:
        for line, word in self._words:
            raise InputError(f"line {line}: {quote(word)} follows the last of the {jobs} jobs")


def parse(text: str, name: str) -> Project:
    stream = _Stream(text)
    count = stream.count("the number of jobs", MAX_ACTIVITIES)
    names = common.resource_names(stream.count("the number of resources", MAX_RESOURCES))
    whole(count * len(names), f"line {stream.line}: jobs x resources", MAX_TABLE)
    capacities = [stream.take(f"the capacity of {resource}") for resource in names]
    resources = common.make_resources(stream.line, names, capacities)
    jobs, links = [], 0
    for job in range(1, count + 1):
        where = f"the end of job {job} of {count}"
        values = [stream.take(where) for _ in range(len(names) + 1)]
        mode = common.make_mode(stream.line, 1, values, names)
        size = stream.count(f"the number of successors of job {job}", MAX_ACTIVITIES)
        links = whole(links + size, f"line {stream.line}: the number of links", MAX_LINKS)
        successors = []
        for _ in range(size):
            successor = stream.take(where)
            successors.append(common.check_successor(stream.line, job, successor, count))
        jobs.append(Job([mode], successors))
    stream.end(count)
    return common.to_project(jobs, resources, name)


def render(project: Project) -> str:
    jobs = common.to_jobs(project, multi_mode=False, nonrenewable=False)
    rows = [[len(jobs), len(project.resources)], [int(r.capacity or 0) for r in project.resources]]
    for job in jobs:
        values = common.mode_values(job.modes[0], project)
        rows.append([*values, len(job.successors), *job.successors])
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
