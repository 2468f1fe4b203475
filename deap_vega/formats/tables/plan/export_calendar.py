"""What an export's dates show of the calendar that it leaves out.

Each way to read the dates and each usual working week is tried on a sample of rows. The one by
which most durations lead from their start to their finish is taken.
"""

import math
from collections.abc import Sequence
from datetime import date, datetime, time
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from deap_vega.formats.date_words import DAY_NAMES
from deap_vega.formats.dates import day_orders, parse_moment
from deap_vega.formats.tables.cells.lengths import Units, length_parts
from deap_vega.formats.tables.cells.values import unmarked
from deap_vega.formats.tables.columns.contents import MOMENTS
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.export_dates import PLANNED
from deap_vega.model import Calendar, InputError
from deap_vega.model.values import Number, number_text
from deap_vega.model.work_calendar import as_day

Week = tuple[int, ...]
_DATED = (*PLANNED, "actual start", "actual finish")
# The usual one comes first in each.
_WEEKS = ((0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5), (0, 1, 2, 3, 6), (0, 1, 2, 3, 5, 6), tuple(range(7)))
_DAY_HOURS: tuple[Number, ...] = (8, 10, 9, 12, Fraction(15, 2), 7, 24)
_SAMPLE = 200  # rows
_CONVINCING = 0.8  # a share of the durations


class Guess(NamedTuple):
    start: date | None
    week: Week
    day_hours: Number | None = None  # if not the usual


class _Trial(NamedTuple):
    order: str
    week: Week
    day_hours: Number


class _Score(NamedTuple):
    agreeing: float  # the share of durations that the dates bear out
    on_working_days: int
    closeness: int  # since day and month the wrong way round scatter the dates


def guess_calendar(table: Table, week: Week, holidays: Sequence[date], hours_known: bool) -> Guess:
    """Also settles the order of day and month. `week` is empty unless it is given."""
    if not table.has(*_DATED):
        return Guess(None, week)
    known = table.values.day_order
    orders = [known] if known else day_orders(table.cells(*MOMENTS)) or [""]
    hours = _DAY_HOURS if table.duration_unit == "hours" and not hours_known else _DAY_HOURS[:1]
    trials = (_Trial(*parts) for parts in product(orders, [week] if week else _WEEKS, hours))
    scores = {trial: _score(table, trial, holidays) for trial in trials}
    best = max(scores, key=scores.__getitem__)
    usual = _Trial(best.order, week or _WEEKS[0], _DAY_HOURS[0])
    if scores[usual].agreeing >= _CONVINCING:  # the rest may have calendars of their own
        best = usual
    table.values.day_order = best.order or None
    _explain(table, scores, best, usual)
    start = min(_days(table, best.order), default=None)
    unusual = None if best.day_hours == usual.day_hours else best.day_hours
    return Guess(start, best.week if start else week, unusual)


def _explain(table: Table, scores: dict[_Trial, _Score], best: _Trial, usual: _Trial) -> None:
    warn = table.reading.findings.warn
    rivals = {trial.order for trial, score in scores.items() if score[:2] == scores[best][:2]}
    if rivals >= {"dmy", "mdy"} and _days(table, "dmy") != _days(table, "mdy"):
        first = "day" if best.order == "dmy" else "month"
        warn(f"The dates could be read two ways, and are taken to put the {first} first")
    if best.week != usual.week and scores[best].agreeing < _CONVINCING:
        names = ", ".join(DAY_NAMES[day][:3] for day in best.week)
        warn(f"The dates suggest work on {names}; --working-days can say otherwise")
    if best.day_hours != usual.day_hours:
        hours = number_text(best.day_hours)
        warn(f'The dates suggest days of {hours} hours; "hours per day" can say otherwise')


def _score(table: Table, trial: _Trial, holidays: Sequence[date]) -> _Score:
    calendar = Calendar(date.min, trial.week, holidays)
    units, timed, agreeing = Units("days", trial.day_hours, len(trial.week)), 0, 0
    days: list[date] = []
    for row in islice(table.rows, _SAMPLE):
        start, finish = (_moment(table.cell(row, column), trial.order) for column in PLANNED)
        parts = table.peek(row, "duration", lambda value: length_parts(value, table.values.style))
        stated = None
        if parts and all(unit != "%" for _, unit in parts):
            stated = units.length(parts, table.duration_unit)
            if stated.elapsed or not stated.periods:
                continue  # it can fall on any day
        days += map(as_day, filter(None, (start, finish)))
        if stated and start and finish:
            timed += 1
            agreeing += _leads_to(calendar, start, stated.periods, finish)
    span = (max(days) - min(days)).days if days else 0
    working = sum(day.weekday() in trial.week for day in days)
    return _Score(agreeing / (timed or 1), working, -span)


def _leads_to(calendar: Calendar, start: date, periods: Number, finish: date) -> bool:
    """Work that starts during a day can reach into one more."""
    if not {start.weekday(), finish.weekday()} <= set(calendar.working_days):
        return False
    late = isinstance(start, datetime) and start.time() > time(9)
    beyond = calendar.finish_period(finish) - calendar.start_period(start) - math.ceil(periods)
    return beyond == 0 or (late and beyond == 1)


def _days(table: Table, order: str) -> list[date]:
    moments = (_moment(value, order) for value in dict.fromkeys(table.cells(*_DATED)))
    return [as_day(moment) for moment in moments if moment]


def _moment(value: Value | None, order: str) -> date | None:
    try:
        return None if value is None else parse_moment(unmarked(value), order)
    except InputError:
        return None
