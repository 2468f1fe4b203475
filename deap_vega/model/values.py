"""Checks and conversions for single values: numbers, moments, money and names."""

import math
import operator
import re
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Real
from typing import Any

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_DENOMINATOR, MAX_MONEY, MAX_PERIOD

Money = Decimal | int | float | str
Number = int | Fraction  # exact, and an int whenever it is whole
AnyNumber = Number | float | Decimal | str
# A number of periods from the project's start, a whole day, or (as a datetime) a clock time.
Moment = Number | date
AnyMoment = AnyNumber | date
_CENT = Decimal("0.01")
_FINEST_PRICE = Decimal("1e-9")


def freeze(part: object, **fields: object) -> None:
    """Set the checked fields of a frozen dataclass."""
    vars(part).update(fields)


def repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def whole(value: Any, what: str, most: int, least: int = 0) -> int:
    """Return `value` as a plain int within its limits."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{what} must be a whole number, not {value!r}")
    number = operator.index(value)
    if abs(number) > 10**30:  # Python refuses to print the longest numbers
        raise InputError(f"{what} is far outside the limit of {most:,}")
    if number < least:
        rule = "must not be negative" if least == 0 else f"must be at least {least:,}"
        raise InputError(f"{what} {rule}, but is {number}")
    if number > most:
        raise InputError(f"{what} is {number:,}, above the limit of {most:,}")
    return number


def exact(value: Any, what: str, most: int, least: int = 0) -> Number:
    """Return a number, or text such as "2.5" or "1/3", as an exact number within its limits.

    A long decimal becomes the simple fraction that it stands for: 0.3333333333 is 1/3.
    """
    if hasattr(value, "__index__") and not isinstance(value, bool):
        return whole(value, what, most, least)
    given = _fraction(value, what, most)
    number = given.limit_denominator(MAX_DENOMINATOR)
    if given and not number:
        raise InputError(f"{what} is {value}, finer than the limit of 1/{MAX_DENOMINATOR:,}")
    if number < least:
        rule = "must not be negative" if least == 0 else f"must be at least {least:,}"
        raise InputError(f"{what} {rule}, but is {number_text(number)}")
    whole(math.ceil(number), what, most, least)
    return simplest(number)


def _fraction(value: Any, what: str, most: int) -> Fraction:
    if isinstance(value, Fraction):
        return value
    try:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
            raise ValueError
        parts = [Decimal(part) for part in str(value).split("/", 1)]
        far = any(part and abs(part.adjusted()) > 30 for part in parts)  # too slow to expand
        if not far:
            return Fraction(parts[0]) / Fraction(parts[1] if parts[1:] else 1)
    except (ValueError, ArithmeticError):
        raise InputError(f"{what} must be a number, not {value!r}") from None
    raise InputError(f"{what} is far outside the limit of {most:,}")


def simplest(number: Number) -> Number:
    return number.numerator if number.denominator == 1 else number


def ratio(numerator: Number, denominator: Number) -> Number:
    quotient, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else quotient


def number_text(number: Number) -> str:
    """Exact, and as a decimal if a short one is: 2, 0.375 or 1/3."""
    if number.denominator == 1 or 10**6 % number.denominator:
        return str(number)
    return format(to_decimal(number), "f")


def to_decimal(number: Number) -> Decimal:
    return Decimal(number.numerator) / number.denominator


def moment(value: Any, what: str) -> Moment:
    """Return a period, a day or a clock time. Clock times are local, and whole seconds."""
    if isinstance(value, datetime):
        if value.tzinfo is not None:
            raise InputError(f"{what} must be a local time, with no time zone: {value}")
        return datetime(*value.timetuple()[:6])
    return value if isinstance(value, date) else exact(value, what, MAX_PERIOD)


def optional_moment(value: Any, what: str) -> Moment | None:
    return None if value is None else moment(value, what)


def moment_text(value: Moment) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    return value.isoformat() if isinstance(value, date) else number_text(value)


def flag(value: Any, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {value!r}")
    return value


def price(value: Money | Fraction, what: str) -> Decimal:
    """Return `value` as an exact amount, with two decimals unless it needs more (up to nine)."""
    try:
        amount = to_decimal(value) if isinstance(value, Fraction) else Decimal(str(value))
    except InvalidOperation:
        amount = Decimal("NaN")
    if not amount.is_finite():
        raise InputError(f"{what} must be an amount of money, not {value!r}")
    if amount < 0:
        raise InputError(f"{what} must not be negative, but is {value}")
    if amount > MAX_MONEY:
        raise InputError(f"{what} is {value}, above the limit of {MAX_MONEY:,}")
    amount, cents = abs(amount.quantize(_FINEST_PRICE)), abs(amount.quantize(_CENT))
    return cents if amount == cents else amount.normalize()


def money(value: Money, what: str) -> Decimal:
    """Return `value` as an exact amount with two decimals. Nothing is rounded."""
    amount = price(value, what)
    if amount != amount.quantize(_CENT):
        raise InputError(f"{what} is {value}, which is finer than a cent")
    return amount


def text(value: Any, what: str, *, required: bool = False) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} must be text, not {value!r}")
    if required and not value.strip():
        raise InputError(f"{what} must not be empty")
    if not value.isascii() and re.search("[\\ud800-\\udfff]", value):  # it could never be saved
        raise InputError(f"{what} is not valid Unicode: {value!r}")
    return value


def to_cents(amount: Money) -> int:
    return int(Decimal(amount) * 100)


def round_money(amount: Number | Decimal) -> Decimal:
    """To the nearest cent, with a half going up."""
    numerator, denominator = amount.as_integer_ratio()
    return from_cents((200 * numerator + denominator) // (2 * denominator))


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def printable(words: str) -> str:
    """Text with its control characters made spaces, so that it cannot steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", words)


def listed(names: Iterable[str], most: int = 3) -> str:
    """The first few names, and how many more there are."""
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" * (len(every) > most))
