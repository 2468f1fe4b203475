"""Strict JSON: no repeated key, bounded nesting, exact numbers, and faults named by place."""

import json
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import accumulate
from typing import Any, TypeVar

from deap_vega.formats.files import quote
from deap_vega.formats.limits import MAX_JSON_DEPTH, MAX_JSON_VALUES
from deap_vega.model import InputError
from deap_vega.model.values import Moment, Number, exact, moment_text, number_text

T = TypeVar("T")
FORMAT = 2  # the latest, of projects and of results. Each version reads all before it


class _Object(dict[str, Any]):
    """Remembers a repeated key, which is refused once its place is known."""

    repeated: str | None = None


def loads(text: str) -> Any:
    if sum(map(text.count, ",[{")) > MAX_JSON_VALUES or text.count('"') > 4 * MAX_JSON_VALUES:
        raise InputError(f"the file is above the limit of {MAX_JSON_VALUES:,} JSON values")
    # The closing quote is optional so that an unclosed string is scanned only once.
    brackets = re.sub(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]++', "", text)
    if max(accumulate(1 if c in "[{" else -1 for c in brackets), default=0) > MAX_JSON_DEPTH:
        raise InputError(f"the JSON nesting is above the limit of {MAX_JSON_DEPTH} levels")
    try:
        return json.loads(text, object_pairs_hook=_object, parse_float=Decimal)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON: {error.msg}") from None
    except (ValueError, ArithmeticError):
        raise InputError("a number in the file has too many digits") from None


def _object(pairs: list[tuple[str, Any]]) -> _Object:
    made = _Object()
    for key, value in pairs:
        if key in made:
            made.repeated = key
        made[key] = value
    return made


def given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def json_float(number: Number | None) -> int | float | None:
    """For results, whose readers expect numbers. `exact` recovers the fraction from the float."""
    return number if number is None or isinstance(number, int) else float(number)


def json_number(number: Number | None) -> int | float | str | None:
    """A number if a short decimal is exact, and else text such as "1/3"."""
    return words if number and "/" in (words := number_text(number)) else json_float(number)


def json_moment(moment: Moment | None) -> int | float | str | None:
    return moment_text(moment) if isinstance(moment, date) else json_number(moment)


def json_money(amount: Decimal | None) -> int | float | None:
    """Within the model's limits, a float prints every cent exactly."""
    if amount is None:
        return None
    return int(amount) if amount == int(amount) else float(amount)


@dataclass(slots=True)
class Node:
    """A JSON value with its place, such as `activities[3].modes[0]`."""

    value: Any
    place: str = ""

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}" if self.place else cause)

    def fields(self, known: Collection[str] | None = None) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            raise self._wrong("an object")
        if (key := getattr(self.value, "repeated", None)) is not None:
            raise self.fault(f"the key {quote(key)} is given twice")
        for key in self.value if known is not None else ():
            if known is not None and key not in known:
                raise self.fault(f"unknown key {quote(key)} (known: {', '.join(known)})")
        return self.value

    def __getitem__(self, key: str) -> "Node":
        if key not in self.fields():
            raise self.fault(f'the key "{key}" is missing')
        return Node(self.value[key], f"{self.place}.{key}" if self.place else key)

    def get(self, key: str, read: Callable[["Node"], T], default: T) -> T:
        """An optional field, for which null is the same as absence."""
        return default if self.fields().get(key) is None else read(self[key])

    def each(self, key: str) -> Iterator["Node"]:
        """The items of an optional list."""
        return self.get(key, Node.items, iter(()))

    def items(self) -> Iterator["Node"]:
        if not isinstance(self.value, list | tuple):
            raise self._wrong("a list")
        return (Node(item, f"{self.place}[{i}]") for i, item in enumerate(self.value))

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self._wrong("text in quotes")
        return self.value

    def number(self) -> Decimal:
        if isinstance(self.value, bool) or not isinstance(self.value, int | float | Decimal):
            raise self._wrong("a number")
        number = Decimal(str(self.value))
        if not number.is_finite() or not -(10**18) < number < 10**18:
            raise self._wrong("a number of at most 18 digits")
        return number

    def whole(self) -> int:
        if type(self.value) is int and abs(self.value) < 10**18:
            return self.value
        number = self.number()
        if number != number.to_integral_value():
            raise self._wrong("a whole number")
        return int(number)

    def exact(self) -> Number:
        """A number, or a fraction in quotes such as "1/3"."""
        if type(self.value) is int and abs(self.value) < 10**18:
            return self.value
        fraction = isinstance(self.value, str) and re.fullmatch(r"-?\d+/\d+", self.value)
        value = self.value if fraction else self.number()
        return self.build(exact, value, "the number", 10**18, -(10**18))

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self._wrong("true or false")
        return self.value

    def day(self) -> date:
        text = self.text()
        try:
            return date.fromisoformat(text)
        except ValueError:
            raise self.fault(f"expected a date such as 2027-03-01, found {quote(text)}") from None

    def clock_time(self) -> datetime:
        try:
            when = datetime.fromisoformat(self.text())
        except ValueError:
            when = None
        if when is None or when.tzinfo:
            raise self._wrong("a local time such as 2027-03-01 08:00")
        return when

    def moment(self) -> Moment:
        """A period, a date or a clock time."""
        if not (isinstance(self.value, str) and re.match(r"\d{4}-", self.value)):
            return self.exact()
        return self.clock_time() if ":" in self.value else self.day()

    def entries(self) -> list[tuple["Node", "Node"]]:
        """An object's keys and values."""
        return [(Node(key, self[key].place), self[key]) for key in self.fields()]

    def build(self, make: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Make a part of the model, and give its faults this place."""
        try:
            return make(*args, **kwargs)
        except InputError as error:
            raise error.within(self.place) if self.place else error from None

    def check_format(self) -> None:
        if not 1 <= (version := self["format"].whole()) <= FORMAT:
            advice = "; upgrade deap-vega" if version > FORMAT else ""
            raise self["format"].fault(
                f"version {version} is unknown (known: 1 to {FORMAT}){advice}"
            )

    def _wrong(self, expected: str) -> InputError:
        value = self.value
        if isinstance(value, dict | list):
            found = "an object" if isinstance(value, dict) else "a list"
        elif value is None or isinstance(value, bool):
            found = json.dumps(value)
        else:
            found = f"the text {quote(value)}" if isinstance(value, str) else quote(value)[1:-1]
        return self.fault(f"expected {expected}, found {found}")
