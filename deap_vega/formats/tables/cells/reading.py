"""What the tables of one project have in common while they are read."""

from dataclasses import dataclass, field

from deap_vega.formats.findings import Findings
from deap_vega.formats.tables.cells.faults import Faults
from deap_vega.formats.tables.cells.lengths import Units
from deap_vega.model import Calendar, InputError, WorkCalendar

# Of our own workbooks. The first holds whole periods on one calendar, and does not state its
# number. In the second, dates and clock times are kept just as they are written.
LATEST_FORMAT = 2


class AlreadyReported(InputError):
    """A cell that cannot be read because of a fault that is listed elsewhere."""


@dataclass
class Reading:
    meanings: dict[str, str] = field(default_factory=dict)  # what the user says titles mean
    retitled: set[str] = field(default_factory=set)  # those of them that were found
    faults: Faults = field(default_factory=Faults)
    findings: Findings = field(default_factory=Findings)
    format: int = 1
    calendar: Calendar | None = None
    calendar_failed: bool = False
    calendars: dict[str, WorkCalendar] = field(default_factory=dict)
    keeps_dates: bool = False  # since with several calendars, a day is no period
    units: Units = field(default_factory=Units)
    by_the_hour: bool = False  # whether materials are used up by the hour, as in ProTrack
    currency: str = ""
    marks: set[str] = field(default_factory=set)  # the decimal marks of the tables so far

    def need_calendar(self, what: str = "this") -> Calendar:
        if self.calendar_failed:
            raise AlreadyReported
        if self.calendar is None:
            raise InputError(f"{what} needs a start date (project sheet, or --start-date)")
        return self.calendar
