"""A cell as a count, an amount of money, a length of time or a point in time."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from deap_vega.formats.dates import looks_like_date, parse_date
from deap_vega.formats.files import quote
from deap_vega.formats.tables.grid import Faults, Value
from deap_vega.formats.tables.numbers import NumberStyle, integer, periods
from deap_vega.model import Calendar, InputError
from deap_vega.model.limits import MAX_AMOUNT, MAX_PERIOD
from deap_vega.model.values import money, whole


class AlreadyReported(InputError):
    """A cell that cannot be read because of a fault that is listed elsewhere."""


@dataclass
class Reading:
    """What the tables of one project have in common while they are read."""

    faults: Faults = field(default_factory=Faults)
    calendar: Calendar | None = None
    calendar_failed: bool = False
    unit: str = "days"
    currency: str = ""
    marks: set[str] = field(default_factory=set)  # the decimal marks of the tables so far


def could_be_date(number: int) -> bool:
    """Whether a number is how a spreadsheet stores a day of this century, or is like 20270301."""
    return 36_526 <= number <= 73_050 or 20_000_101 <= number <= 20_991_231


@dataclass(frozen=True)
class Values:
    """Reads the cells of one table, by the way in which that table writes numbers and dates."""

    reading: Reading
    style: NumberStyle
    day_order: str | None

    def count(self, value: Value) -> int:
        amount = self.style.amount(value)
        if amount.unit:
            raise InputError(f"{quote(value)} is not a plain number")
        return whole(integer(amount.number, value), "the amount", MAX_AMOUNT)

    def money(self, value: Value) -> Decimal:
        amount, reading = self.style.amount(value), self.reading
        if amount.unit:
            raise InputError(f"{quote(value)} is not an amount of money")
        reading.currency = reading.currency or amount.currency
        if amount.currency not in ("", reading.currency):
            raise InputError(f"{quote(value)} is not in {reading.currency}, as other prices are")
        return money(amount.number, "the amount")

    def duration(self, value: Value) -> int:
        length = periods(self.style.amount(value), value, self.reading.unit)
        return whole(length, "the duration", MAX_PERIOD)

    def moment(self, value: Value) -> int | date:
        """A period, or a date if there is a calendar to place it on."""
        if looks_like_date(value):
            day = parse_date(value, self.day_order)
            if self.reading.calendar_failed:
                raise AlreadyReported
            if self.reading.calendar is None:
                raise InputError("a date needs a start date (project sheet, or --start-date)")
            return day
        try:
            amount = self.style.amount(value)
        except InputError:
            if not isinstance(value, str):
                raise
            raise InputError(f"{quote(value)} is no period, and no date like 2027-03-01") from None
        period = whole(periods(amount, value, self.reading.unit), "the period", MAX_PERIOD)
        if self.reading.calendar and not amount.unit and could_be_date(period):
            raise InputError(
                f"{period} looks like a date that lost its format; "
                f'write it like 2027-03-01, or as "{period} periods"'
            )
        return period

    def start(self, value: Value) -> int:
        moment = self.moment(value)
        return moment if isinstance(moment, int) else self.calendar.start_period(moment)

    def finish(self, value: Value) -> int:
        moment = self.moment(value)
        if isinstance(moment, int):
            return moment
        if moment < self.calendar.start:
            raise InputError(f"{moment} is before the start date, {self.calendar.start}")
        return self.calendar.finish_period(moment)

    @property
    def calendar(self) -> Calendar:
        assert self.reading.calendar is not None  # `moment` gives a date only if there is one
        return self.reading.calendar
