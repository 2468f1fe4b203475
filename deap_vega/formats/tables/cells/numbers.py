"""Numbers as spreadsheets show them: `3.900,00 €`, `$1,200`, `1 500`, `5 days`."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables.grids.grid import Unreadable, Value
from deap_vega.model import InputError

_CODES = {"eur": "€", "usd": "$", "us$": "$", "gbp": "£", "cny": "¥", "rmb": "¥", "元": "¥"}
_CURRENCY = (
    r"[a-z]{0,2}\$|[€£¥₹₩₽₺₪元円]|eur|usd|gbp|cny|rmb|jpy|chf|cad|aud|nzd|inr|brl|"
    r"sek|nok|dkk|pln|czk|kr\.?|rs\.?|zł|kč"
)
_WORD = r"[^\W\d][^\W\d]{0,11}[23]?"  # with the 3 of m3
_AMOUNT = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<minus>-?)"
    rf"(?P<digits>[.,]?\d(?:[\d.,' ]{{0,40}}\d)?(?:e[-+]?\d\d?)?)(?:[.,]-{{1,2}})?"
    rf" ?(?P<after>{_CURRENCY})? ?(?P<unit>{_WORD}(?: ?days?)?|%)??[.?]?"
    rf"(?: ?(?:/|per |an? ) ?(?P<per>{_WORD})\.?)?"
)
_ACCOUNTING_ZERO = re.compile(rf"(?:{_CURRENCY}) ?-|- ?(?:{_CURRENCY})")
# By decimal mark. Groups of two are India's lakhs and crores.
_SPELLINGS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?"),
}
_AS_PYTHON = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}
RATIO = re.compile(r"(?:(\d{1,9}) )?(\d{1,18})[/⁄]([1-9]\d{0,17})")


class Amount(NamedTuple):
    number: Decimal
    currency: str = ""
    unit: str = ""
    per: str = ""  # the h of $25/h


@dataclass(frozen=True)
class NumberStyle:
    """`mark` is the decimal mark that other numbers show, if they do.

    It can settle that `1.234` is thousands. It never makes an amount a fraction, since a price or
    a demand with three decimals is rarer than a misplaced mark.
    """

    mark: str | None = None

    def amount(self, value: Value) -> Amount:
        if isinstance(value, Decimal):
            return Amount(value)
        if isinstance(value, Unreadable):
            raise InputError(value.cause)
        if not isinstance(value, str):
            raise InputError(f"the date {value} is not a number")
        if value.isascii() and value.isdigit() and len(value) < 40:
            return Amount(Decimal(value))
        text = plain(value)
        if "-" in text and _ACCOUNTING_ZERO.fullmatch(text):
            return Amount(Decimal(0))
        match = _AMOUNT.fullmatch(text)
        if not match or not (readings := _readings(match["digits"])):
            raise InputError(f"{quote(value)} is not a number")
        currency = match["before"] or match["after"] or ""
        number = self._choose(value, readings, "." if match["before"] in ("$", "£", "¥") else None)
        negative = "-" in (match["sign"], match["minus"])
        currency = _CODES.get(currency, currency)
        return Amount(
            -number if negative else number, currency, match["unit"] or "", match["per"] or ""
        )

    def fraction(self, text: str) -> Fraction:
        """A bare number for a time or a share, where 1.125 and 1/3 are ordinary."""
        if ratio := RATIO.fullmatch(text):
            return int(ratio[1] or 0) + Fraction(int(ratio[2]), int(ratio[3]))
        if re.fullmatch(rf"\d{{1,3}}[{self.mark or '.'}]\d\d[1-9]", text, re.ASCII):
            return Fraction(text.replace(",", "."))
        return Fraction(self.amount(text).number)

    def _choose(self, text: str, readings: dict[str, Decimal], hint: str | None) -> Decimal:
        small, large = min(readings.values()), max(readings.values())
        if small == large:
            return small
        if any(mark and readings[mark] == large for mark in (hint, self.mark)):
            return large
        raise InputError(
            f"{quote(text)} is ambiguous: {large:f} or {small.normalize():f}; "
            "write it without a thousands separator, or with two decimals"
        )


def plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[:100]).lower()
    return " ".join(text.replace("−", "-").replace("’", "'").split())


def _readings(digits: str) -> dict[str, Decimal]:
    body, e, exponent = digits.partition("e")
    return {
        mark: Decimal(body.translate(_AS_PYTHON[mark]) + e + exponent)
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(body)
    }


def names_currency(unit: str) -> bool:
    """Whether a title's unit has one, as `$000` and `EUR per day` do."""
    return bool(re.search(rf"(?<![a-z])k?(?:{_CURRENCY})(?![a-z]{{2}})", unit.lower()))


def decimal_marks(values: Iterable[Value]) -> set[str]:
    """The decimal marks that these values show beyond doubt."""
    marks: set[str] = set()
    for text in {v for v in values if isinstance(v, str) and ("." in v or "," in v)}:
        match = _AMOUNT.fullmatch(plain(text))
        if match and len(readings := _readings(match["digits"])) == 1:
            marks.update(readings)
    return marks


def looks_like_number(value: Value) -> bool:
    if isinstance(value, str):
        return bool(_AMOUNT.fullmatch(plain(value)))
    return isinstance(value, Decimal)
