"""The problem and its answers, as immutable and validated plain Python."""

from deap_vega.model.activities import Activity, Link, Phase, Progress
from deap_vega.model.calendar import Calendar
from deap_vega.model.check import check
from deap_vega.model.errors import InputError
from deap_vega.model.modes import Estimate, Mode
from deap_vega.model.objective import Objective
from deap_vega.model.project import Project
from deap_vega.model.resources import Availability, Resource
from deap_vega.model.result import Result, Tradeoff
from deap_vega.model.risk import Risk
from deap_vega.model.schedule import Placement, Schedule
from deap_vega.model.work_calendar import WorkCalendar

__all__ = [
    "Activity",
    "Availability",
    "Calendar",
    "Estimate",
    "InputError",
    "Link",
    "Mode",
    "Objective",
    "Phase",
    "Placement",
    "Progress",
    "Project",
    "Resource",
    "Result",
    "Risk",
    "Schedule",
    "Tradeoff",
    "WorkCalendar",
    "check",
]
