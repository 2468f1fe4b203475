"""What a task's assignments need of their resources, and what they cost."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from deap_vega.formats.findings import Findings
from deap_vega.formats.planning import rulings
from deap_vega.formats.planning.calendars import between
from deap_vega.formats.planning.msproject.outline import Outline, Task
from deap_vega.formats.planning.msproject.records import REMAINING_WORK, Record
from deap_vega.formats.planning.msproject.resources import Supply
from deap_vega.formats.planning.xml_file import Element
from deap_vega.model import Mode, WorkCalendar
from deap_vega.model.shifts import DAY, HOUR
from deap_vega.model.values import Number, ratio

ON_SUMMARY = "Assignments on summary tasks are neither levelled nor priced"
_ROUNDING = Fraction(1, 100)  # files round units to this, and work to suit them
_CENT = Fraction(1, 100)


class Stretch(NamedTuple):
    """A timephased record of remaining work, in seconds."""

    record: Record
    start: datetime
    finish: datetime
    work: int


class Assignment(Record):
    """Its dates are as stored, so they go with `task.stored`."""

    def __init__(self, element: Element, task: Task, supply: Supply | None) -> None:
        super().__init__(element, f"an assignment of {task.label}")
        self.task, self.supply = task, supply
        self.units = max(self.number("Units", 1), 0)
        self.work = self.seconds("Work")
        self.start = self.moment("Start") or task.stored.moment("Start")
        self.finish = self.moment("Finish") or task.stored.moment("Finish")
        self.contoured = self.whole("WorkContour") != 0
        self.delayed = self.number("Delay") > 0 or self.number("LevelingDelay") > 0

    @property
    def remaining(self) -> int | None:
        """Its work still to do. None if the file does not say."""
        if self.work is None or not self.task.started:
            return self.work
        left = self.seconds("RemainingWork")
        return max(self.work - (self.seconds("ActualWork") or 0), 0) if left is None else left

    @property
    def at_work(self) -> bool:
        """Whether a person or machine is still needed for it."""
        needed = self.remaining or (self.remaining is None and self.units)
        return bool(self.supply and self.supply.works and needed)

    @cached_property
    def stretches(self) -> list[Stretch]:
        records = (r for r in self.parts("TimephasedData") if r.whole("Type") == REMAINING_WORK)
        dated = ((record, record.moment("Start"), record.moment("Finish")) for record in records)
        return [Stretch(r, a, b, r.seconds("Value") or 0) for r, a, b in dated if a and b]

    def has_stale_stretches(self, calendar: WorkCalendar) -> bool:
        """Whether evenly spread work is recorded at other times than the assignment's own."""
        busy = [stretch for stretch in self.stretches if stretch.work]
        if self.contoured or self.task.started or not (busy and self.start and self.finish):
            return False
        first, last = min(own.start for own in busy), max(own.start for own in busy)
        return bool(between(calendar, self.start, first)) or last > self.finish

    def peak(self, calendar: WorkCalendar) -> Number:
        """The most units that it ever uses. Since 2010, `Units` may be only what was typed."""
        stretches = [] if self.has_stale_stretches(calendar) else self.stretches
        loads = [(own.work, between(calendar, own.start, own.finish)) for own in stretches]
        if not (loads or self.contoured or self.task.started) and self.start and self.finish:
            loads = [(self.work or 0, between(calendar, self.start, self.finish))]
        # A minute's rounding in a short stretch would look like a peak.
        rates = [(ratio(work, span), ratio(60, span)) for work, span in loads if work and span > 0]
        peak, doubt = max(rates, key=lambda rate: rate[0] - rate[1], default=(self.units, 0))
        return self.units if _near(peak, self.units, max(_ROUNDING, doubt)) else peak


def by_task(
    project: Record, outline: Outline, supplies: Mapping[int, Supply], findings: Findings
) -> dict[Task, list[Assignment]]:
    """Those with no resource count too, since they hold a task's splits."""
    found = defaultdict(list)
    for record in project.parts("Assignments", "Assignment"):
        record.label = f"assignment {record.text('UID')[:20]}"
        uid, supply = record.whole("TaskUID", -1), supplies.get(record.whole("ResourceUID", -1))
        if task := outline.tasks.get(uid):
            found[task].append(Assignment(record.element, task, supply))
        elif supply and outline.top and uid == outline.top.uid:
            findings.warn(ON_SUMMARY, outline.top.title)
        elif supply and uid not in outline.inactive:
            findings.warn(
                "These resources are assigned to a task that is not in the file", supply.name
            )
    return found


def mode(
    task: Task, loads: Iterable[tuple[Assignment, Number]], seconds: int, elapsed: bool, period: int
) -> Mode:
    """From each assignment with the units to reserve for it, and the task's duration."""
    demands: dict[str, Number] = defaultdict(int)
    paid: dict[str, Number] = defaultdict(int)
    cost = max(task.money("FixedCost"), 0)
    for assignment, units in loads:
        if (supply := assignment.supply) is None:
            continue
        hours, extra = _price(assignment, supply, seconds)
        cost += extra
        if supply.works:
            demands[supply.name] += rulings.amount(units)
            paid[supply.name] += hours * Fraction(HOUR, period)
        elif supply.material:
            demands[supply.name] += rulings.amount(hours)
    full = ratio(seconds, period)
    return Mode(
        ratio(seconds, DAY if elapsed else period),
        demands,
        fixed_cost=cost,
        elapsed=elapsed and seconds > 0,
        work={n: work for n, work in paid.items() if work != demands[n] * full or not demands[n]},
    )


def _price(assignment: Assignment, supply: Supply, seconds: int) -> tuple[Number, Number]:
    """The hours (or units of material) to pay at the standard rate, and the cost beside them."""
    stored = max(assignment.money("Cost"), 0)
    if not (supply.works or supply.material):
        return 0, stored
    usual = assignment.units * (seconds if supply.works else HOUR)
    hours = ratio(usual if assignment.work is None else assignment.work, HOUR)
    uses = max(supply.money("CostPerUse"), 0) * (assignment.units if supply.works else 1)
    if not stored or _near(stored, uses + hours * supply.rate, _CENT):
        return hours, uses
    # Other rate tables, dated rates, overtime and actual costs are all in the file's own sum.
    if stored >= hours * supply.rate:
        return hours, stored - hours * supply.rate
    return (ratio(stored, supply.rate), 0) if supply.works else (hours, 0)


def _near(one: Number, other: Number, tolerance: Number) -> bool:
    return -tolerance <= one - other <= tolerance
