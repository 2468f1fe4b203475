"""Crews, machines and budgets, and how much there is of each."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_AMOUNT, MAX_EXCEPTIONS, MAX_PERIOD
from deap_vega.model.shifts import DAY
from deap_vega.model.values import (
    AnyNumber,
    Money,
    Number,
    exact,
    flag,
    freeze,
    moment,
    price,
    text,
    whole,
)
from deap_vega.model.work_calendar import WorkCalendar, as_day, to_instant

Steps = list[tuple[Number, Number | None]]


@dataclass(frozen=True, init=False)
class Availability:
    """A renewable resource's capacity from period `first` to period `last`, both included.

    Either can be a date instead, or a clock time.
    """

    first: int | date
    last: int | date
    capacity: Number

    def __init__(self, first: int | date, last: int | date, capacity: AnyNumber) -> None:
        begin = _bound(first, "the first period of an availability", 0)
        least = begin if isinstance(begin, int) else 0
        end = _bound(last, "the last period of an availability", least)
        dated = isinstance(begin, date) and isinstance(end, date)
        if dated and _place(end) + DAY * (type(end) is date) <= _place(begin):
            raise InputError(f"an availability ends ({last}) before it begins ({first})")
        freeze(self, first=begin, last=end, capacity=exact(capacity, "capacity", MAX_AMOUNT))


def _bound(value: int | date, what: str, least: int) -> object:
    if isinstance(value, date):
        return moment(value, what)
    return whole(value, what, MAX_PERIOD, least)


def _place(value: object) -> int:
    """A key that orders periods among themselves, and dates among themselves."""
    return to_instant(value) if isinstance(value, date) else value if isinstance(value, int) else 0


def _periods(span: Availability) -> tuple[Number, Number]:
    if isinstance(span.first, date) or isinstance(span.last, date):
        raise InputError("an availability has dates, which only its project can turn into periods")
    return span.first, span.last + 1


@dataclass(frozen=True, init=False)
class Resource:
    """A crew or machine (renewable: limited in each period) or a budget (limited in total).

    A capacity of None is unlimited. A renewable's unit cost is charged for each period. Work
    pauses while its `calendar` is off, and on its `days_off` (periods or dates). If it is not
    `strict`, an activity that alone needs more than there is takes all of it.
    """

    name: str
    capacity: Number | None
    renewable: bool
    unit_cost: Decimal
    availability: tuple[Availability, ...]
    calendar: WorkCalendar | None
    days_off: tuple[int | date, ...]
    strict: bool

    def __init__(
        self,
        name: str,
        capacity: AnyNumber | None = None,
        *,
        renewable: bool = True,
        unit_cost: Money | Fraction = 0,
        availability: Iterable[Availability] = (),
        calendar: WorkCalendar | None = None,
        days_off: Iterable[int | date] = (),
        strict: bool = True,
    ) -> None:
        where = f"resource {text(name, 'a resource name', required=True)}"
        off = {
            as_day(day) if isinstance(day, date) else whole(day, f"{where}: a day off", MAX_PERIOD)
            for day in days_off
        }
        whole(len(off), f"{where}: the number of days off", MAX_EXCEPTIONS)
        if capacity is not None:
            capacity = exact(capacity, f"{where}: capacity", MAX_AMOUNT)
        freeze(
            self,
            name=name,
            capacity=capacity,
            renewable=flag(renewable, f"{where}: renewable"),
            unit_cost=price(unit_cost, f"{where}: unit cost"),
            availability=tuple(sorted(availability, key=lambda span: _place(span.first))),
            calendar=optional_calendar(calendar, where),
            days_off=tuple(sorted(off, key=_place)),
            strict=flag(strict, f"{where}: strict"),
        )
        if self.availability and not renewable:
            raise InputError(f"{where}: only a renewable resource can change its capacity")
        if (calendar or off or not strict) and not renewable:
            raise InputError(f"{where}: calendar, days off and strict are for renewable resources")
        if not any(isinstance(t, date) for s in self.availability for t in (s.first, s.last)):
            self.capacity_steps()  # refuses an overlap; with dates, the project does

    def capacity_steps(
        self, times: Callable[[Availability], tuple[Number, Number]] = _periods
    ) -> Steps:
        """The capacity over time, as (first period, capacity) from period 0 on."""
        spans = sorted((*times(span), i) for i, span in enumerate(self.availability))
        spans = [(begin, end, i) for begin, end, i in spans if begin < end]
        for (_, end, _), (begin, _, i) in pairwise(spans):
            if begin < end:
                first = self.availability[i].first
                when = first if isinstance(first, date) else f"period {first}"
                raise InputError(f"resource {self.name}: two availabilities both cover {when}")
        steps: dict[Number, Number | None] = {0: self.capacity}
        for begin, end, i in spans:
            steps[begin], steps[end] = self.availability[i].capacity, self.capacity
        return list(steps.items())

    @property
    def peak_capacity(self) -> Number | None:
        if self.capacity is None:
            return None
        return max([self.capacity, *(span.capacity for span in self.availability)])


def optional_calendar(value: object, where: str) -> WorkCalendar | None:
    if value is not None and not isinstance(value, WorkCalendar):
        raise InputError(f"{where}: the calendar must be a WorkCalendar, not {value!r}")
    return value
