"""People, machines and materials, with their capacities, calendars and rates."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from fractions import Fraction

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.msproject.calendars import Calendars
from deap_vega.formats.planning.msproject.records import Record
from deap_vega.formats.planning.rulings import Limit
from deap_vega.formats.planning.xml_file import Element
from deap_vega.model import InputError, Resource, WorkCalendar
from deap_vega.model.shifts import HOUR

_MATERIAL, _WORK, _COST = range(3)
# MS Project writes these for "since always" and "for ever".
_ALWAYS, _NEVER = datetime(1984, 1, 2), datetime(2049, 12, 31)


class Supply(Record):
    """A row of the resource sheet. A cost resource is neither `works` nor `material`."""

    def __init__(self, element: Element, default: WorkCalendar) -> None:
        super().__init__(element, "")
        self.name, self.calendar = self.text("Name"), default
        self.label = f"resource {self.name[:60] or self.text('UID')}"
        kind = _COST if self.flag("IsCostResource") else self.whole("Type", _WORK, range(3))
        self.works, self.material = kind == _WORK, kind == _MATERIAL
        self.rate = max(self.number("StandardRate"), 0)  # for an hour, or a unit of material

    def resource(
        self, start: datetime, period: int, own_calendar: bool, findings: Findings
    ) -> Resource:
        try:
            if self.material:
                return Resource(self.name, renewable=False, unit_cost=self.rate)
            return rulings.renewable(
                self.name,
                rulings.limits_from(start, self._limits()),
                findings,
                unit_cost=self.rate * Fraction(period, HOUR),
                calendar=self.calendar if own_calendar else None,
            )
        except InputError as error:
            raise error if str(error).startswith("resource") else error.within(self.label) from None

    def _limits(self) -> Iterator[Limit]:
        periods = list(self.parts("AvailabilityPeriods", "AvailabilityPeriod"))
        tag = "AvailableUnits" if periods else "MaxUnits"
        for period in sorted(periods or [self], key=_since):
            yield Limit(_since(period), rulings.amount(period.number(tag, 1)))
            if (until := period.moment("AvailableTo")) and until < _NEVER:
                # The last minute is included, so that a day ends at 23:59.
                yield Limit(
                    rulings.whole_minute(until) + timedelta(minutes=until.minute % 5 // 4), 0
                )


def _since(period: Record) -> datetime:
    since = period.moment("AvailableFrom")
    return since if since and since >= _ALWAYS else datetime.min


def supplies(project: Record, calendars: Calendars, findings: Findings) -> dict[int, Supply]:
    """By UID, without blank rows and the row that stands for nobody."""
    found = {}
    assigned = project.element.all("Assignments", "Assignment", "ResourceUID")
    has_zero = any(element.text.strip() == "0" for element in assigned)
    for element in project.element.all("Resources", "Resource"):
        supply = Supply(element, calendars.project)
        if supply.flag("IsBudget"):
            findings.leave_out("budget resources", supply.name)
        elif not supply.flag("IsNull") and (supply.whole("UID") or (supply.name and has_zero)):
            found[supply.whole("UID")] = supply
    names = rulings.unique_names({uid: supply.name for uid, supply in found.items()}, "Resource")
    for uid, supply in found.items():
        supply.name = names[uid]
        if supply.works and (own := supply.whole("CalendarUID", -1)) in calendars:
            supply.calendar = calendars.get(own) or calendars.project
            if calendars.get(own) is None:
                findings.warn(
                    "These resources' calendars have no working week, so the project's is used",
                    supply.name,
                )
    return found
