"""Whether a column's cells fit a meaning, for the titles that could have several."""

import re
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal

from deap_vega.formats.dates import looks_like_date
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.lengths import three_points, time_unit
from deap_vega.formats.tables.cells.numbers import looks_like_number
from deap_vega.formats.tables.cells.values import serial_date, unmarked
from deap_vega.formats.tables.cells.words import fold
from deap_vega.formats.tables.grids.grid import Unreadable, Value

Test = Callable[[Value], object]

LENGTHS = (
    *("duration", "optimistic", "most likely", "pessimistic", "crash duration"),
    *("greatest reduction", "remaining duration", "lag", "work"),
)
PRICES = (
    *("fixed cost", "cost", "variable cost", "running cost", "crash cost", "extra crash cost"),
    *("cost slope", "late cost", "unit cost", "hourly rate", "cost per use"),
)
AMOUNTS = ("capacity", "units", "level", "outline level", "percent complete", "priority")
MOMENTS = (
    *("planned start", "planned finish", "actual start", "actual finish", "resume"),
    *("earliest start", "latest finish", "soft deadline", "pinned start", "from", "to"),
    *("constraint date", "second constraint date", "days off"),
)


def is_data(value: Value) -> bool:
    return isinstance(value, Unreadable) or looks_like_number(value) or is_date(value)


def is_date(value: Value) -> bool:
    return looks_like_date(unmarked(value))


def mostly(test: Test, values: Sequence[Value]) -> bool:
    return bool(values) and 2 * sum(bool(test(value)) for value in values) >= len(values)


def refers_to(ids: Collection[str]) -> Test:
    """A test for a cell that begins with one of these folded ids."""

    def test(value: Value) -> bool:
        text = fold(str(value))
        return text in ids or re.split(r"[,;:]|\.0$| ?[fs][fs](?![a-z])", text)[0].strip() in ids

    return test


def fits(meaning: str, values: Sequence[Value], ids: Collection[str]) -> bool:
    if meaning in ("predecessors", "successors", "parent"):
        return mostly(refers_to(ids), values)
    if meaning in ("status", "percent complete"):  # teams add words of their own
        return any(map(_TESTS[meaning], values))
    if meaning in _WORDS:  # nearly all, since a column of anything else can hold a few of them
        return bool(values) and 5 * sum(bool(_WORDS[meaning](v)) for v in values) > 3 * len(values)
    return mostly(_TESTS.get(meaning, lambda value: True), values)


def is_tested(meaning: str) -> bool:
    return meaning in _TESTS or meaning in _WORDS


def _is_length(value: Value) -> bool:
    begins = isinstance(value, str) and re.match(r"[-+~(]?\.?\d|PT?\d", value)
    return isinstance(value, Decimal) or (bool(begins) and not is_date(value))


def _is_flag(value: Value) -> bool:
    return vocabulary.says(str(value), "yes") or vocabulary.says(str(value), "no")


def _word_of(section: str) -> Test:
    return lambda value: vocabulary.meaning(section, value)


def _is_link_type(value: Value) -> object:
    first = re.split(r"[,;+\d]", str(value))[0]
    return vocabulary.meaning("link types", first)


_TESTS: dict[str, Test] = {
    **dict.fromkeys(LENGTHS, _is_length),
    **dict.fromkeys((*PRICES, *AMOUNTS), looks_like_number),
    **dict.fromkeys(MOMENTS, is_date),
    **dict.fromkeys(("from node", "to node"), lambda value: not is_date(value)),
    **dict.fromkeys(("resources", "calendar"), lambda v: not is_data(v) or " " in str(v)),
    **dict.fromkeys(("planned start", "planned finish"), lambda v: is_date(v) or serial_date(v)),
    "three points": three_points,
    "status": _word_of("statuses"),
    "percent complete": lambda v: looks_like_number(v) or _is_flag(v) or _word_of("statuses")(v),
}
_WORDS: dict[str, Test] = {
    **dict.fromkeys(("summary", "milestone", "active", "inactive", "strict"), _is_flag),
    # A bill of quantities has a column of units too, where m and t are metres and tonnes.
    "duration unit": lambda value: time_unit(value) and fold(str(value)) not in ("m", "t"),
    "link type": _is_link_type,
    "activity type": _word_of("activity types"),
    "constraint type": _word_of("constraints"),
    "distribution": lambda value: fold(str(value)) in ("triangular", "pert"),
}
