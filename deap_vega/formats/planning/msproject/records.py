"""The fields of one element, such as a task, and how MS Project spells their values."""

import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal, InvalidOperation
from fractions import Fraction

from deap_vega.formats.files import quote
from deap_vega.formats.planning.xml_file import Element
from deap_vega.model import InputError
from deap_vega.model.values import Number, simplest

TENTH = 6  # in seconds. MS Project counts durations and lags in tenths of a minute.
ASAP, ALAP, MUST_START, MUST_FINISH = range(4)
START_NO_EARLIER, START_NO_LATER, FINISH_NO_EARLIER, FINISH_NO_LATER = range(4, 8)
LINK_TYPES = ("FF", "FS", "SF", "SS")
REMAINING_WORK = 1  # a type of timephased data

_PART = r"(?:(\d{1,9}(?:\.\d{1,20})?)%s)?"
_DURATION = re.compile(
    f"P(?:0+Y)?(?:0+M)?{_PART % 'D'}(?:T{_PART % 'H'}{_PART % 'M'}{_PART % 'S'})?"
)
_CLOCK = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?:\.\d+)?(?:Z|[+-][\d:]+)?")
_YEARS = range(1900, 2300)


class Record:
    """A field that is absent or empty has no value. `label` names the element in messages."""

    def __init__(self, element: Element, label: str) -> None:
        self.element, self.label = element, label
        self.fields = {c.tag: c.text.strip() for c in element.children if not c.children}

    def parts(self, *path: str) -> Iterator["Record"]:
        return (Record(element, self.label) for element in self.element.all(*path))

    def text(self, tag: str) -> str:
        return self.fields.get(tag, "")

    def flag(self, tag: str, default: bool = False) -> bool:
        text = self.text(tag).lower()
        if text not in ("", "0", "1", "false", "true"):
            raise self.fault(tag, "0 or 1")
        return text in ("1", "true") if text else default

    def number(self, tag: str, default: Number = 0) -> Number:
        if not (text := self.text(tag)):
            return default
        if text.isdecimal() and len(text) < 20:  # most are, and this is much faster
            return int(text)
        try:
            return simplest(Fraction(round(Decimal(text), 9)))
        except (InvalidOperation, ValueError):
            raise self.fault(tag, "a number") from None

    def whole(self, tag: str, default: int = 0, among: range | None = None) -> int:
        number = self.number(tag, default)
        if not isinstance(number, int) or (among and number not in among):
            raise self.fault(tag, f"from {among[0]} to {among[-1]}" if among else "a whole number")
        return number

    def money(self, tag: str) -> Number:
        """Costs are in hundredths, unlike rates."""
        return simplest(Fraction(self.number(tag), 100))

    def seconds(self, tag: str) -> int | None:
        if not (text := self.text(tag)):
            return None
        if not (match := _DURATION.fullmatch(text)):
            raise self.fault(tag, "a duration like PT8H0M0S")
        parts = zip(match.groups("0"), (86400, 3600, 60, 1), strict=True)
        return round(sum(Decimal(part) * size for part, size in parts))

    def moment(self, tag: str) -> datetime | None:
        text = self.text(tag)
        if text in ("", "NA") or text.startswith("1970-01-01"):  # ProjectLibre's way to say none
            return None
        try:  # MS Project has been seen to write 17:-0:00
            moment = datetime.fromisoformat(text.replace(":-0", ":00")).replace(
                tzinfo=None, microsecond=0
            )
        except ValueError:
            moment = datetime.min
        if moment.year not in _YEARS:
            raise self.fault(
                tag, f"a date like 2027-03-01T08:00:00, from the year {_YEARS[0]} to 2299"
            )
        return moment

    def time_of_day(self, tag: str) -> int:
        if not (match := _CLOCK.fullmatch(self.text(tag))):
            raise self.fault(tag, "a time like 08:00:00")
        hours, minutes, seconds = map(int, match.groups("0"))
        return min(hours * 3600 + minutes * 60 + seconds, 86400)

    def elapsed(self, tag: str) -> bool:
        """Whether a format counts clock time. 32 more marks an estimate."""
        return self.whole(tag) % 32 in (4, 6, 8, 10, 12, 20)

    def fault(self, tag: str, wanted: str) -> InputError:
        return InputError(f"{self.label}: its {tag} must be {wanted}, not {quote(self.text(tag))}")


def to_tenths(seconds: Number) -> int:
    return round(Fraction(seconds, TENTH)) * TENTH


def moment_field(moment: datetime | None) -> str:
    return moment.isoformat(timespec="seconds") if moment else ""


def duration_field(seconds: Number) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"PT{minutes // 60}H{minutes % 60}M{second}S"
