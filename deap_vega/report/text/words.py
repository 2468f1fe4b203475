"""Single values as text."""

import re
from calendar import month_abbr
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from rich.cells import cell_len, set_cell_size

from deap_vega.model.values import Number, printable

Cell = str | int | Fraction | float | Decimal | date | None
_MONTHS = list(month_abbr)
# Line separators and direction overrides rearrange their neighbours; XML refuses the last two.
_UNRULY = re.compile("[\u2028-\u202e\u2066-\u2069\ufffe\uffff]")


def plain(words: str) -> str:
    """A user's text, on one line and safe to write anywhere."""
    return words if words.isprintable() else _UNRULY.sub(" ", printable(words))


def show(value: Cell) -> str:
    """A value as a person reads it. Decimals are money and floats are shares."""
    match value:
        case None:
            return ""
        case str():
            return plain(value)
        case datetime():
            return f"{show(value.date())} {value.hour:02}:{value.minute:02}"
        case Fraction():
            number = float(value)
            return f"{number:,.{2 if abs(number) >= 0.01 else 6}f}".rstrip("0").rstrip(".")
        case date():
            return f"{value.day} {_MONTHS[value.month]} {value.year}"
        case Decimal():
            return f"{value:,.2f}" if value == round(value, 2) else f"{value:,f}"
        case float():
            return _share(value)
    return f"{value:,}"


def _share(value: float) -> str:
    """Only all is called 100%, and only none 0%."""
    words = f"{value:.1%}"
    return {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(words, words) if 0 < value < 1 else words


def day_words(day: date) -> str:
    return f"{day:%a} {show(day)}"


def count(number: Number, noun: str, plural: str = "") -> str:
    return f"{show(number)} {noun if number == 1 else plural or noun + 's'}"


def shorten(words: str, width: int) -> str:
    """At most `width` columns of text, in which a Chinese character takes two."""
    return words if cell_len(words) <= width else set_cell_size(words, width - 2).rstrip() + ".."
