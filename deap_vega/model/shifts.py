"""The working hours of one day."""

import re
from collections.abc import Iterable

from deap_vega.model.errors import InputError
from deap_vega.model.values import whole

HOUR, DAY = 3600, 86400  # in seconds
# Stretches of work in seconds from midnight, in order and apart.
Shifts = tuple[tuple[int, int], ...]
AnyShifts = str | Iterable[tuple[int, int]]
OFFICE_HOURS: Shifts = ((8 * HOUR, 12 * HOUR), (13 * HOUR, 17 * HOUR))
ALL_DAY: Shifts = ((0, DAY),)

_TIME = r"\s*(\d{1,2})(?::([0-5]\d)(?::([0-5]\d))?)?\s*"
_SHIFT = re.compile(f"{_TIME}[-–]{_TIME}")


def shifts(value: AnyShifts) -> Shifts:
    """From text such as "8:00-12:00, 13:00-17:00", or from pairs of seconds."""
    pairs = _parse(value) if isinstance(value, str) else value
    merged: list[tuple[int, int]] = []
    for begin, end in sorted(pairs):
        begin, end = (whole(second, "a shift's time in seconds", DAY) for second in (begin, end))
        if end <= begin:
            raise InputError(
                f"the shift {shifts_text(((begin, end),))} must end after it begins; "
                "split a night shift at midnight"
            )
        if merged and begin <= merged[-1][1]:
            begin, before = merged.pop()
            end = max(end, before)
        merged.append((begin, end))
    return tuple(merged)


def _parse(text: str) -> Iterable[tuple[int, int]]:
    for part in filter(str.strip, re.split("[,;]", text)):
        if not (match := _SHIFT.fullmatch(part)):
            raise InputError(f"write working hours like 8:00-12:00, 13:00-17:00, not {part!r}")
        n = [int(group or 0) for group in match.groups()]
        yield n[0] * HOUR + n[1] * 60 + n[2], n[3] * HOUR + n[4] * 60 + n[5]


def shifts_text(day: Shifts) -> str:
    return ", ".join(f"{_clock_text(begin)}-{_clock_text(end)}" for begin, end in day)


def _clock_text(second: int) -> str:
    seconds = f":{second % 60:02}" if second % 60 else ""
    return f"{second // HOUR:02}:{second // 60 % 60:02}{seconds}"


def length(day: Shifts) -> int:
    return sum(end - begin for begin, end in day)


def either(one: Shifts, other: Shifts) -> Shifts:
    return one if one == other else shifts(one + other)


def both(one: Shifts, other: Shifts) -> Shifts:
    common = ((max(a, c), min(b, d)) for a, b in one for c, d in other)
    return tuple((begin, end) for begin, end in common if begin < end)
