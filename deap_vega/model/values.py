"""Checks and conversions for single values: whole numbers, money and names."""

import operator
import re
from decimal import Decimal, InvalidOperation
from typing import Any

from deap_vega.model.errors import InputError
from deap_vega.model.limits import MAX_MONEY

Money = Decimal | int | float | str
_CENT = Decimal("0.01")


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


def money(value: Money, what: str) -> Decimal:
    """Return `value` as an exact amount with two decimals. Nothing is rounded."""
    try:
        amount = Decimal(str(value))
    except InvalidOperation:
        amount = Decimal("NaN")
    if not amount.is_finite():
        raise InputError(f"{what} must be an amount of money, not {value!r}")
    if amount < 0:
        raise InputError(f"{what} must not be negative, but is {value}")
    if amount > MAX_MONEY:
        raise InputError(f"{what} is {value}, above the limit of {MAX_MONEY:,}")
    if amount != amount.quantize(_CENT):
        raise InputError(f"{what} is {value}, which is finer than a cent")
    return abs(amount.quantize(_CENT))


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


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def printable(words: str) -> str:
    """Text with its control characters made spaces, so that it cannot steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", words)
