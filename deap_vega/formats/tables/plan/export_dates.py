"""The starts and finishes that a planning tool computed.

They bind nothing. They give durations where the table has no others, stand in for actual dates,
and are a check on our reading.
"""

from datetime import date, datetime, time

from deap_vega.formats.tables.cells.values import serial_date
from deap_vega.formats.tables.cells.words import means_nothing
from deap_vega.formats.tables.columns.layouts import DURATION_COLUMNS
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model.shifts import DAY
from deap_vega.model.values import Moment, Number
from deap_vega.model.work_calendar import as_day, to_instant

PLANNED = ("planned start", "planned finish")
_MORNING, _EVENING = time(9), time(16)


class ExportDates:
    def __init__(self, table: Table) -> None:
        self._table = table
        if not table.has(*DURATION_COLUMNS) and table.has("planned start"):
            table.rename("latest finish", "planned finish")  # Start and Due, as to-do lists have
        for column in filter(None, map(table.column, PLANNED)):
            for cells in (table.grid.rows[row] for row in table.rows):
                if column in cells and (moment := serial_date(cells[column])):
                    cells[column] = moment
        if table.has("computed date"):
            table.drop("computed date", "earliest start", "latest finish")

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
        return datetime.combine(moment, time(8) if clock <= _MORNING else clock.replace(second=0))

    def exact(self, row: int, column: str) -> Moment | None:
        finish = column.endswith("finish")
        return self._table.peek(row, column, lambda value: self.moment(value, finish))

    def period(self, moment: Moment, finish: bool = False) -> Number:
        if not isinstance(moment, date):
            return moment
        evening = DAY * (finish and not isinstance(moment, datetime))
        return self._table.reading.need_calendar().period_at(to_instant(moment) + evening)

    def duration(self, row: int) -> Number | None:
        start, finish = (self.exact(row, column) for column in PLANNED)
        if start is None or finish is None:
            return None
        if self._table.cell(row, PLANNED[0]) == self._table.cell(row, PLANNED[1]) and (
            isinstance(start, datetime) or isinstance(finish, datetime)
        ):
            return 0
        return self.period(finish, True) - self.period(start)

    def _warn(self, sentence: str, *names: str) -> None:
        self._table.reading.findings.warn(sentence, *names)
