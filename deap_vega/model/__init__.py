"""The problem and its answers, as immutable and validated plain Python."""

from deap_vega.model.calendar import Calendar
from deap_vega.model.check import check
from deap_vega.model.errors import InputError
from deap_vega.model.objective import Objective
from deap_vega.model.parts import Activity, Availability, Link, Mode, Resource
from deap_vega.model.project import Project
from deap_vega.model.result import Result, Tradeoff
from deap_vega.model.schedule import Placement, Schedule

__all__ = [
    "Activity",
    "Availability",
    "Calendar",
    "InputError",
    "Link",
    "Mode",
    "Objective",
    "Placement",
    "Project",
    "Resource",
    "Result",
    "Schedule",
    "Tradeoff",
    "check",
]
