"""The geometry of the page's charts, in percent of their width and height."""

from collections.abc import Iterable
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

from deap_vega.analysis.usage import Usage
from deap_vega.model import Tradeoff
from deap_vega.model.values import Number
from deap_vega.report.plan import Plan
from deap_vega.report.text.answer import curve
from deap_vega.report.text.timeline import Timeline, round_step
from deap_vega.report.text.words import show


class Profile(NamedTuple):
    """Paths for a resource's load, capacity and earlier overloads, and the amount at the top."""

    load: str
    capacity: str
    excess: str
    top: Number


class Curve(NamedTuple):
    """The time-cost curve: its path, its points, and the marks along each axis."""

    line: str
    points: list[tuple[float, float]]
    x_ticks: list[tuple[float, str, str]]
    y_ticks: list[tuple[float, str]]


def percent(part: float | Number, whole: float | Number) -> float:
    return round(100 * float(part) / float(whole), 3)


def stretch(one: float, other: float, end: float) -> str:
    """The style that lays something between two times."""
    left, right = sorted((percent(one, end), percent(other, end)))
    return f"left:{left:g}%;width:{round(right - left, 3):g}%"


def bars(plan: Plan, driving: bool) -> str:
    """Path data for all the bars of one kind, on rows that are one unit high."""
    end = plan.timeline.end
    return "".join(
        f"M{percent(task.span.start, end):g} {row}H{percent(task.span.finish, end):g}v.6"
        f"H{percent(task.span.start, end):g}Z"
        for row, task in enumerate(plan.tasks)
        if bool(task.waits_for) == driving
    )


def profile(usage: Usage, end: Number, before: Usage | None = None) -> Profile:
    steps, earlier = usage.outline(end), before.outline(end) if before else []
    top = max(max(step.load, step.capacity or 0) for step in (*steps, *earlier)) or 1

    def point(time: Number, amount: Number | None) -> tuple[float, float | None]:
        return percent(time, end), None if amount is None else percent(top - amount, top)

    load = _staircase(point(step.first, step.load) for step in steps)
    capacity = _staircase(point(step.first, step.capacity) for step in steps)
    excess = "".join(
        f"{_staircase([point(step.first, step.load)])}H{percent(after.first, end):g}"
        f"V{point(0, step.capacity)[1]:g}H{percent(step.first, end):g}Z"
        for step, after in pairwise(earlier)
        if step.capacity is not None and step.load > step.capacity
    )
    return Profile(f"{load}V100H0Z", capacity, excess, top)


def time_cost(tradeoff: Tradeoff) -> Curve:
    makespans, costs = zip(*curve(tradeoff), strict=True)
    across, up = _scale(min(makespans), max(makespans)), _scale(min(costs), max(costs))
    timeline = Timeline(tradeoff.project.calendar, across[-1])

    def place(value: float | Number, scale: range) -> float:
        return percent(value - scale[0], scale[-1] - scale[0])

    points = [(place(x, across), 100 - place(float(y), up)) for x, y in curve(tradeoff)]
    x_ticks = [(place(x, across), show(x), show(timeline.last_day(x))) for x in across]
    return Curve(_staircase(points), points, x_ticks, [(100 - place(y, up), show(y)) for y in up])


def _scale(low: float, high: float) -> range:
    """Round marks from at most `low` to at least `high`; never fewer than two."""
    step = round_step((high - low) / 6)
    first = floor(low / step)
    return range(first * step, max(ceil(high / step), first + 1) * step + 1, step)


def _staircase(points: Iterable[tuple[float, float | None]]) -> str:
    """A line that holds each height until the next point, with a gap where there is no height."""
    parts, drawing = [], False
    for x, y in points:
        if drawing:
            parts.append(f"H{x:g}" if y is None else f"H{x:g}V{y:g}")
        elif y is not None:
            parts.append(f"M{x:g} {y:g}")
        drawing = y is not None
    return "".join(parts)
