"""Numbers as spreadsheets show them: `3.900,00 €`, `$1,200`, `1 500`, `5 days`."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from deap_vega.formats.files import quote
from deap_vega.formats.tables.grid import Unreadable, Value
from deap_vega.formats.tables.words import key
from deap_vega.model import InputError

_CODES = {"eur": "€", "usd": "$", "us$": "$", "gbp": "£", "cny": "¥", "rmb": "¥", "元": "¥"}
_CURRENCY = (
    r"[a-z]{0,2}\$|[€£¥₹₩₽₺₪元円]|eur|usd|gbp|cny|rmb|jpy|chf|cad|aud|nzd|inr|brl|"
    r"sek|nok|dkk|pln|czk|kr\.?|zł|kč"
)
_AMOUNT = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<minus>-?)"
    rf"(?P<digits>[.,]?\d(?:[\d.,' ]{{0,40}}\d)?(?:e[-+]?\d\d?)?)(?:[.,]-{{1,2}})?"
    rf" ?(?P<after>{_CURRENCY})? ?(?P<unit>[^\W\d]{{1,12}}(?: ?days?)?|%)?[.?]?"
)
_ACCOUNTING_ZERO = re.compile(rf"(?:{_CURRENCY}) ?-|- ?(?:{_CURRENCY})")
# By decimal mark. Groups of two are India's lakhs and crores.
_SPELLINGS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?"),
}
_TIME_UNITS = {
    "days": "d day days dy dys wd workday workdays workingday workingdays tag tage jour jours "
    "día días dia dias 天 日 工作日",
    "periods": "period periods",
    "weeks": "w wk wks week weeks woche wochen 周",
    "hours": "h hr hrs hour hours stunden 小时",
    "months": "mo mon mons month months monate 月",
    "minutes": "min mins minute minutes",
    "years": "y yr yrs year years",
    "calendar days": "ed eday edays calendarday calendardays",
}
_UNIT_OF = {word: unit for unit, words in _TIME_UNITS.items() for word in words.split()}


@dataclass(frozen=True)
class Amount:
    number: Decimal
    currency: str = ""
    unit: str = ""


@dataclass(frozen=True)
class NumberStyle:
    """`mark` is the decimal mark that other numbers show, if they do.

    It can settle that `1.234` is thousands. It never makes it a fraction, since nothing in a plan
    has three decimals.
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
        if _ACCOUNTING_ZERO.fullmatch(_plain(value)):
            return Amount(Decimal(0))
        match = _AMOUNT.fullmatch(_plain(value))
        if not match or not (readings := _readings(match["digits"])):
            raise InputError(f"{quote(value)} is not a number")
        currency = match["before"] or match["after"] or ""
        number = self._choose(value, readings, "." if match["before"] in ("$", "£", "¥") else None)
        negative = "-" in (match["sign"], match["minus"])
        currency = _CODES.get(currency, currency)
        return Amount(-number if negative else number, currency, match["unit"] or "")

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


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[:100]).lower()
    return " ".join(text.replace("−", "-").replace("’", "'").split())


def _readings(digits: str) -> dict[str, Decimal]:
    body, e, exponent = digits.partition("e")
    return {
        mark: Decimal(re.sub(rf"[^\d{mark}]", "", body).replace(",", ".") + e + exponent)
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(body)
    }


def decimal_marks(values: Iterable[Value]) -> set[str]:
    """The decimal marks that these values show beyond doubt."""
    marks: set[str] = set()
    for text in {v for v in values if isinstance(v, str) and ("." in v or "," in v)}:
        match = _AMOUNT.fullmatch(_plain(text))
        if match and len(readings := _readings(match["digits"])) == 1:
            marks.update(readings)
    return marks


def looks_like_number(value: Value) -> bool:
    if isinstance(value, str):
        return bool(_AMOUNT.fullmatch(_plain(value)))
    return isinstance(value, Decimal)


def time_unit(words: str) -> str | None:
    return _UNIT_OF.get(key(words))


def integer(number: Decimal, value: Value) -> int:
    if number != number.to_integral_value():
        raise InputError(f"{quote(value)} is not a whole number, and nothing is rounded for you")
    return int(number)


def periods(amount: Amount, value: Value, unit: str) -> int:
    """A length of time, in a plan whose periods are `unit`."""
    if amount.currency or (amount.unit and time_unit(amount.unit) not in (unit, "periods")):
        raise InputError(f"{quote(value)} is not in {unit}; write it as a whole number of {unit}")
    return integer(amount.number, value)
