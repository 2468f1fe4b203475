"""A whole file, taken apart once for the reader and the writer."""

from datetime import datetime

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.calendars import recurring_years
from deap_vega.formats.planning.msproject import assignments, resources
from deap_vega.formats.planning.msproject.calendars import Calendars
from deap_vega.formats.planning.msproject.links import Links
from deap_vega.formats.planning.msproject.outline import Outline
from deap_vega.formats.planning.msproject.records import Record
from deap_vega.formats.planning.msproject.timing import Timing
from deap_vega.formats.planning.xml_file import XmlFile
from deap_vega.model import InputError


class Plan:
    """`period` is the file's day in seconds."""

    def __init__(self, data: bytes, findings: Findings) -> None:
        self.file = XmlFile(data)
        self.settings = settings = Record(self.file.root, "the project")
        if self.file.root.tag != "Project" or self.file.root.find("Tasks") is None:
            raise InputError("this is XML of another kind: it lacks MS Project's list of tasks")
        self.outline = outline = Outline(settings)
        if not outline.leaves:
            raise InputError("the plan has no active tasks")
        self.period = (settings.whole("MinutesPerDay", 0, range(1441)) or 480) * 60
        tags = ("Start", "Finish", "ActualStart")
        dates = [moment for task in outline.leaves for moment in map(task.moment, tags) if moment]
        self.start = _start(settings, dates)
        years = recurring_years(min([self.start, *dates]), max([self.start, *dates]))
        self.calendars = Calendars(settings, years)
        self.supplies = resources.supplies(settings, self.calendars, findings)
        self.assignments = assignments.by_task(settings, outline, self.supplies, findings)
        self.links = Links(outline, self.calendars, self.period, findings)
        self.timings = {
            task: Timing(task, self.assignments[task], self.calendars, findings)
            for task in outline.leaves
        }


def _start(settings: Record, dates: list[datetime]) -> datetime:
    start = settings.moment("StartDate") or min(dates, default=None)
    if start is None:
        raise InputError("neither the project nor any task has a start date")
    return start
