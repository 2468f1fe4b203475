"""Lengths of time: `3`, `2 wks`, `3 days?`, `3d 4h`, `P2D`, and three of them as `2-3-10`."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.numbers import RATIO, NumberStyle, plain
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model import InputError
from deap_vega.model.values import Number

_NUMBER = r"(?:\d+ )?\d+[/⁄]\d+|[.,]?\d(?:[\d.,' ]*\d)?(?:e[-+]?\d\d?(?!\d))?"
_PART = re.compile(rf"({_NUMBER}) ?([^\W\d]+(?: [^\W\d]+)?|%)?[.?, ]*")
_ISO = re.compile(r"p(-?)(?:(\d+)w)?(?:-?(\d+)d)?(?:t(?:([\d.]+)h)?(?:([\d.]+)m)?(?:0s)?)?")
_ISO_UNITS = ("weeks", "days", "hours", "minutes")
_ELAPSED_DAYS: dict[str, Number] = {
    "elapsed minutes": Fraction(1, 1440),
    "elapsed hours": Fraction(1, 24),
    "elapsed days": 1,
    "elapsed weeks": 7,
    "elapsed months": 30,
}


class Length(NamedTuple):
    """In periods, or if `elapsed` in days of 24 hours."""

    periods: Number
    elapsed: bool = False


@dataclass(frozen=True)
class Units:
    """What a plan's period is, and how long its working day and week are."""

    period: str = "days"
    day_hours: Number = 8
    week_days: int = 5

    def periods(self, unit: str | None) -> Fraction:
        """How many periods one of a unit is."""
        if unit in (None, "periods", self.period):
            return Fraction(1)
        return Fraction(self._days(str(unit))) / self._days(self.period)

    def length(self, parts: list[tuple[Fraction, str | None]], bare: str | None) -> Length:
        """The sum of these numbers and units. `bare` is the unit of a number that has none."""
        units = [unit or bare for _, unit in parts]
        total = sum(n * self.periods(unit) for (n, _), unit in zip(parts, units, strict=True))
        return Length(total, any(u in _ELAPSED_DAYS and u != self.period for u in units))

    def _days(self, unit: str) -> Number:
        hour, week = Fraction(1, self.day_hours), self.week_days
        days: dict[str, Number] = {"minutes": hour / 60, "hours": hour, "days": 1, "weeks": week}
        return (days | {"months": 4 * week, "years": 48 * week} | _ELAPSED_DAYS)[unit]


def time_unit(words: object) -> str | None:
    return vocabulary.meaning("units", words)


def length_parts(value: Value, style: NumberStyle) -> list[tuple[Fraction, str | None]]:
    """Each number in a cell with its unit, which may be "%"."""
    if not isinstance(value, str):
        return [(Fraction(style.amount(value).number), None)]
    text = plain(value).replace("–", "-").removeprefix("~")
    sign, text = -1 if text[:1] == "-" else 1, text.lstrip("+-").strip()
    text = re.sub(r"^e([\d.]+) ?([mhdw])$", r"\1e\2", text)  # Smartsheet's elapsed time
    if (iso := _ISO.fullmatch(text)) and any(iso.groups()[1:]):
        given = zip(iso.groups()[1:], _ISO_UNITS, strict=True)
        return [(sign * (-1 if "-" in text else 1) * style.fraction(n), u) for n, u in given if n]
    matches = list(_PART.finditer(text))
    if not matches or "".join(match[0] for match in matches) != text:
        raise InputError(f"{quote(value)} is not a length of time, such as 3, 2.5 days or 3d 4h")
    parts = [
        (sign * style.fraction(m[1]), m[2] if m[2] == "%" else time_unit(m[2])) for m in matches
    ]
    for match, (_, unit) in zip(matches, parts, strict=True):
        if unit is None and (match[2] or len(parts) > 1):
            raise InputError(f"{quote(value)} has no known unit of time, such as h, days or weeks")
    return parts


@lru_cache(maxsize=1024)
def three_points(value: Value | None) -> list[str] | None:
    """The three lengths of a cell such as `2-3-10`, `2/3/10 days` or `(2, 3, 10)`."""
    if not isinstance(value, str) or len(value) < 5 or RATIO.fullmatch(value):
        return None
    text = plain(value).strip("()[]{}")
    for separator in (";", "[-–—]", "/", r"\|", ", ", r",(?!\d{3}(?!\d))"):
        points = [point.strip() for point in re.split(separator, text)]
        matches = [match for match in map(_PART.fullmatch, points) if match]
        if len(points) == len(matches) == 3:
            if not (matches[0][2] or matches[1][2]):  # one unit for all
                return [f"{match[1]} {matches[2][2] or ''}" for match in matches]
            return (
                points
                if time_unit(matches[0][2]) == time_unit(matches[2][2]) or separator != ", "
                else None
            )
    return None
