"""A cell as a count, an amount of money, a length of time or a point in time."""

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from deap_vega.formats.dates import looks_like_date, parse_moment
from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.lengths import Length, length_parts, time_unit
from deap_vega.formats.tables.cells.numbers import RATIO, NumberStyle
from deap_vega.formats.tables.cells.reading import Reading
from deap_vega.formats.tables.cells.remembered import remembered
from deap_vega.formats.tables.grids.grid import Value, date_cell
from deap_vega.model import InputError
from deap_vega.model.limits import MAX_AMOUNT, MAX_PERIOD
from deap_vega.model.values import Moment, Number, exact, money, price
from deap_vega.model.work_calendar import as_day

_FIRST_SERIAL = datetime(1899, 12, 30)


def could_be_date(number: Number) -> bool:
    """Whether a number is how a spreadsheet stores a day of this century, or is like 20270301."""
    return 36_526 <= number <= 73_050 or 20_000_101 <= number <= 20_991_231


def serial_date(value: Value) -> date | None:
    """The day of this century that a spreadsheet stores as this number."""
    if not re.fullmatch(r"[3-7]\d{4}(?:\.\d+)?", str(value)) or not could_be_date(
        int(str(value)[:5])
    ):
        return None
    return date_cell(_FIRST_SERIAL + timedelta(float(str(value))))


def unmarked(value: Value) -> Value:
    """A date without the A (actual) or * (constrained) that Primavera puts after it."""
    return value.removesuffix("*").removesuffix(" A").strip() if isinstance(value, str) else value


@dataclass
class Values:
    """Reads the cells of one table, by the way in which that table writes numbers and dates."""

    reading: Reading
    style: NumberStyle
    day_order: str | None

    @remembered
    def count(self, value: Value) -> Number:
        if isinstance(value, str) and RATIO.fullmatch(value):
            return exact(self.style.fraction(value), "the amount", MAX_AMOUNT)
        amount = self.style.amount(value)
        if amount.unit not in ("", "%") or amount.per:
            raise InputError(f"{quote(value)} is not a plain number")
        return exact(
            Fraction(amount.number) / (100 if amount.unit else 1), "the amount", MAX_AMOUNT
        )

    @remembered
    def rate(self, value: Value) -> tuple[Decimal, str | None]:
        """A price, and the unit of time that it is for if the cell says so."""
        amount, reading = self.style.amount(value), self.reading
        if amount.unit or (amount.per and not time_unit(amount.per)):
            raise InputError(f"{quote(value)} is not an amount of money")
        reading.currency = reading.currency or amount.currency
        if amount.currency not in ("", reading.currency):
            raise InputError(f"{quote(value)} is not in {reading.currency}, as other prices are")
        return price(amount.number, "the amount"), time_unit(amount.per)

    def price(self, value: Value) -> Decimal:
        amount, per = self.rate(value)
        if per:
            raise InputError(f"{quote(value)} is a rate, where a sum is needed")
        return amount

    def per_period(self, value: Value, unit: str | None = None) -> Fraction:
        """A rate as the price of one period. `unit` holds if the cell names none."""
        amount, per = self.rate(value)
        return Fraction(amount) / self.reading.units.periods(per or unit)

    def cents_per_period(self, value: Value, unit: str | None = None) -> Decimal:
        return money(price(self.per_period(value, unit), "the amount"), "the amount")

    @remembered
    def length(self, value: Value, unit: str | None = None, whole: Length | None = None) -> Length:
        """`unit` holds if the cell names none. `whole` is what a percentage is of."""
        reading, parts = self.reading, length_parts(value, self.style)
        if any(own == "%" for _, own in parts):
            if whole is None or len(parts) > 1:
                raise InputError(
                    f"{quote(value)} is a percentage, where a length of time is needed"
                )
            length = Length(whole.periods * parts[0][0] / 100, whole.elapsed)
        else:
            length = reading.units.length(parts, unit)
        if length.elapsed and reading.calendar is None:
            reading.findings.warn(
                "Without --start-date, elapsed time is counted as working time", str(value)
            )
        periods = exact(length.periods, "the length", MAX_PERIOD, -MAX_PERIOD)
        return Length(periods, length.elapsed and reading.calendar is not None)

    @remembered
    def duration(self, value: Value, unit: str | None = None) -> Length:
        length = self.length(value, unit)
        return Length(exact(length.periods, "the duration", MAX_PERIOD), length.elapsed)

    @remembered
    def moment(self, value: Value, unit: str | None = None) -> Moment:
        """A period, or a day or a clock time if there is a calendar to place it on."""
        reading = self.reading
        if looks_like_date(unmarked(value)):
            moment = parse_moment(unmarked(value), self.day_order)
            reading.need_calendar("a date")
            return moment
        try:
            period = self.duration(value, unit).periods
        except InputError:
            if not isinstance(value, str) or value.lstrip("-")[:1].isdigit():
                raise
            raise InputError(f"{quote(value)} is no period, and no date like 2027-03-01") from None
        if reading.calendar and not str(value)[-1].isalpha() and could_be_date(period):
            raise InputError(
                f"{value} looks like a date that lost its format; "
                f'write it like 2027-03-01, or as "{value} periods"'
            )
        return period

    def start(self, value: Value, unit: str | None = None) -> Moment:
        """A limit on a start. Where all work follows one plain calendar, a day is a period."""
        moment = self.moment(value, unit)
        if not isinstance(moment, date) or self.reading.keeps_dates:
            return moment
        return self.reading.need_calendar().start_period(moment)

    def finish(self, value: Value, unit: str | None = None) -> Moment:
        moment = self.moment(value, unit)
        if not isinstance(moment, date) or self.reading.keeps_dates:
            return moment
        calendar = self.reading.need_calendar()
        if as_day(moment) < calendar.start:
            raise InputError(f"{as_day(moment)} is before the start date, {calendar.start}")
        return calendar.finish_period(moment)
