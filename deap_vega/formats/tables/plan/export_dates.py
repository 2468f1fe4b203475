"""The starts and finishes that a planning tool computed.

They bind nothing. They give the plan's start date and working week, durations where the table has
no others, and a check on our reading.
"""

from collections.abc import Iterable
from datetime import date, datetime, time
from fractions import Fraction
from itertools import islice

from deap_vega.formats.date_words import DAY_NAMES
from deap_vega.formats.dates import day_orders, looks_like_date, parse_date
from deap_vega.formats.tables.cells.lengths import Units, length_parts
from deap_vega.formats.tables.cells.values import unmarked
from deap_vega.formats.tables.cells.words import means_nothing
from deap_vega.formats.tables.columns.contents import MOMENTS
from deap_vega.formats.tables.columns.layouts import DURATION_COLUMNS
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model import Calendar, InputError
from deap_vega.model.shifts import DAY
from deap_vega.model.values import Moment, Number
from deap_vega.model.work_calendar import as_day, to_instant

_PLANNED = ("planned start", "planned finish")
_ACTUAL = ("actual start", "actual finish")
_WEEKS = ((0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5), (0, 1, 2, 3, 6), (0, 1, 2, 3, 5, 6), tuple(range(7)))
_SAMPLE = 200  # the rows by which the week and the order of day and month are judged
_MORNING, _EVENING = time(9), time(16)


class ExportDates:
    def __init__(self, table: Table) -> None:
        self._table = table
        if not table.has(*DURATION_COLUMNS) and table.has("planned start"):
            table.rename("latest finish", "planned finish")  # Start and Due, as to-do lists have
        if table.has("computed date"):
            table.drop("computed date", "earliest start", "latest finish")

    def settle(
        self, week: tuple[int, ...], holidays: Iterable[date]
    ) -> tuple[date | None, tuple[int, ...]]:
        """The first date, and the working days unless they are given."""
        table, holidays = self._table, list(holidays)
        if not table.has(*_PLANNED, *_ACTUAL):
            return None, week
        known = table.values.day_order
        orders = [known] if known else day_orders(table.cells(*MOMENTS))
        scores = {
            (order, days): self._agreement(order, days, holidays)
            for order in orders or [""]
            for days in ([week] if week else _WEEKS)
        }
        order, days = max(scores, key=scores.__getitem__)
        table.values.day_order = order or None
        rivals = {o for (o, _), score in scores.items() if score[:2] == scores[order, days][:2]}
        if rivals >= {"dmy", "mdy"} and self._days("dmy") != self._days("mdy"):
            first = "day" if order == "dmy" else "month"
            self._warn(f"The dates could be read two ways, and are taken to put the {first} first")
        if not week and days != _WEEKS[0] and not scores[order, days][0]:
            names = ", ".join(DAY_NAMES[day][:3] for day in days)
            self._warn(f"The dates suggest work on {names}; --working-days can say otherwise")
        first_day = min(self._days(order), default=None)
        return first_day, days if first_day else week

    def planned(self, row: int, column: str) -> Moment | None:
        """As a day, unless the calendar has hours to compare a clock time with."""
        table = self._table
        if (value := table.cell(row, column)) is None or means_nothing(value):
            return None
        moment = table.peek(row, column, table.values.moment)
        if moment is None and not table.reading.calendar_failed:
            self._warn(f"These cells under {table.title(column)} are no dates", str(value)[:30])
        whole_day = isinstance(moment, date) and not table.reading.keeps_dates
        return as_day(moment) if whole_day else moment

    def moment(self, value: Value, finish: bool = False) -> Moment:
        """Without known hours, a time near the edge of a working day is that edge."""
        moment = self._table.values.moment(value)
        if not isinstance(moment, datetime) or self._table.reading.keeps_dates:
            return moment
        clock = moment.time()
        if clock == time() or (clock >= _EVENING if finish else clock <= _MORNING):
            return moment.date()
        edge = time(8) if clock <= _MORNING else time(17) if clock >= _EVENING else clock
        return datetime.combine(moment, edge.replace(second=0))

    def exact(self, row: int, column: str) -> Moment | None:
        finish = column.endswith("finish")
        return self._table.peek(row, column, lambda value: self.moment(value, finish))

    def period(self, moment: Moment, finish: bool = False) -> Number:
        if not isinstance(moment, date):
            return moment
        evening = DAY * (finish and not isinstance(moment, datetime))
        return self._table.reading.need_calendar().period_at(to_instant(moment) + evening)

    def duration(self, row: int) -> Number | None:
        start, finish = (self.exact(row, column) for column in _PLANNED)
        if start is None or finish is None:
            return None
        if self._table.cell(row, _PLANNED[0]) == self._table.cell(row, _PLANNED[1]) and (
            isinstance(start, datetime) or isinstance(finish, datetime)
        ):
            return 0
        return self.period(finish, True) - self.period(start)

    def _warn(self, sentence: str, *names: str) -> None:
        self._table.reading.findings.warn(sentence, *names)

    def _days(self, order: str) -> list[date]:
        cells = self._table.cells(*_PLANNED, *_ACTUAL)
        return [day for value in dict.fromkeys(cells) if (day := _day(value, order))]

    def _agreement(
        self, order: str, week: tuple[int, ...], holidays: list[date]
    ) -> tuple[int, int, int]:
        """The durations that the dates bear out, the dates on working days, and their closeness."""
        table, agreeing = self._table, 0
        days: list[date] = []
        calendar = Calendar(date.min, week, holidays)
        units = Units(week_days=len(week))
        for row in islice(table.rows, _SAMPLE):
            start, finish = (_day(table.cell(row, column), order) for column in _PLANNED)
            parts = table.peek(row, "duration", lambda v: length_parts(v, table.values.style))
            stated = None
            if parts and parts[0][1] != "%":
                stated = units.length(parts[:1], table.duration_unit)
            if stated is None or (stated.periods and not stated.elapsed):
                days += filter(None, (start, finish))
                if stated and start and finish:
                    worked = calendar.finish_period(finish) - calendar.start_period(start)
                    agreeing += worked == Fraction(stated.periods) and {
                        start.weekday(),
                        finish.weekday(),
                    } <= set(week)
        span = (max(days) - min(days)).days if days else 0
        return agreeing, sum(day.weekday() in week for day in days), -span


def _day(value: Value | None, order: str) -> date | None:
    try:
        return (
            parse_date(unmarked(value), order)
            if value and looks_like_date(unmarked(value))
            else None
        )
    except InputError:
        return None
