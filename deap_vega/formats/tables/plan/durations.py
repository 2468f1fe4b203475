"""How long a row takes: its duration, its three estimates, or the time between its dates."""

from functools import partial

from deap_vega.formats.tables.cells.lengths import Length, three_points
from deap_vega.formats.tables.cells.words import as_choice, as_id, as_text, fold
from deap_vega.formats.tables.columns.table import Column, Parse, Table
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.formats.tables.plan.export_dates import ExportDates
from deap_vega.formats.tables.plan.tasks import Task, Tasks
from deap_vega.model import Estimate, InputError

_POINTS = ("optimistic", "most likely", "pessimistic")


class Durations:
    def __init__(self, tasks: Tasks, dates: ExportDates) -> None:
        self._tasks, self._table, self._dates = tasks, tasks.table, dates
        self._on_sheet: dict[str, Estimate] = {}
        self._estimated = self._table.has(*_POINTS, "three points")
        for task in tasks:
            first = next((c for c in tasks.timing if self._table.filled(task.row, c)), 0)
            task.length = self._table.peek(task.row, first, self.lengths(task.row, first))

    def unit(self, row: int, column: Column) -> str | None:
        """That of a bare number: by its row, its title, or the title of the durations."""
        table = self._table
        own = table.optional(row, "duration unit", _unit)
        return own or table.unit(column) or table.duration_unit

    def lengths(self, row: int, column: Column) -> Parse[Length]:
        return self._table.lengths(self.unit(row, column))

    def read(self, task: Task, row: int, column: Column) -> tuple[Length, Estimate | None]:
        """With no duration, the most likely is planned."""
        table, faults = self._table, len(self._table.reading.faults)
        joint = column if three_points(table.cell(row, column)) else "three points"
        length = None if joint == column else table.optional(row, column, self.lengths(row, column))
        points = self._points(row, joint, length) if self._estimated or joint == column else []
        if len(table.reading.faults) > faults:
            return Length(0), None
        estimate = self._estimate(row, joint, points) if len(points) == 3 else None
        length = length or (
            points[len(points) // 2] if points else self._unstated(task, row, column)
        )
        return length, estimate or (self._on_sheet.get(task.id) if row == task.row else None)

    def read_sheet(self, sheet: Table) -> None:
        """Estimates by activity. ProTrack's are hours if "absolute", and otherwise percentages."""
        for row in sheet.rows:
            if not any(sheet.filled(row, point) for point in _POINTS):
                continue
            task = sheet.required(row, "activity", self._task)
            if task is None:
                continue
            unit = None
            if sheet.reading.by_the_hour:
                unit = "hours" if "absolute" in fold(str(sheet.cell(row, "profile"))) else "%"
            lengths = [
                sheet.required(row, p, partial(self._point, sheet, task, unit or sheet.unit(p)))
                for p in _POINTS
            ]
            try:
                if all(lengths):
                    self._on_sheet[task.id] = Estimate(*(n.periods for n in lengths if n))  # type: ignore[arg-type]
            except InputError as error:
                sheet.fault(row, "most likely", str(error))

    def _task(self, value: Value) -> Task:
        if (id := self._tasks.names.find(as_id(value))) is None:
            raise InputError(f'"{as_id(value)}" is not the id of an activity')
        return self._tasks.by_id[id]

    def _point(self, sheet: Table, task: Task, unit: str | None, value: Value) -> Length:
        given = f"{as_text(value).rstrip('%')}%" if unit == "%" else value
        return sheet.values.length(given, unit or self._table.duration_unit, task.length)

    def _points(self, row: int, joint: Column, duration: Length | None) -> list[Length]:
        """All three, or the most likely alone, or none."""
        table = self._table
        if table.filled(row, joint):
            parse = self.lengths(row, joint)
            return table.read(row, joint, partial(_each_point, parse)) or []
        low, likely, high = (table.optional(row, p, self.lengths(row, p)) for p in _POINTS)
        if not (table.filled(row, _POINTS[0]) or table.filled(row, _POINTS[2])):
            return [likely] if likely else []
        points = (low, likely or duration, high)
        for name, point in zip(_POINTS, points, strict=True):
            if point is None and not table.filled(row, name):
                table.fault(row, name, f"the {name} duration is missing, beside other estimates")
        return [point for point in points if point]

    def _estimate(self, row: int, joint: Column, points: list[Length]) -> Estimate | None:
        table = self._table
        low, likely, high = (point.periods for point in points)
        shape = table.optional(row, "distribution", lambda value: fold(as_text(value)))
        try:
            return Estimate(low, likely, high, shape or "triangular")
        except InputError as error:
            wrong = (
                "optimistic" if low > likely else "pessimistic" if high < likely else "distribution"
            )
            table.fault(row, wrong if table.filled(row, wrong) else joint, str(error))
            return None

    def _unstated(self, task: Task, row: int, column: Column) -> Length:
        table = self._table
        if self._tasks.kind(row) == "milestone":
            return Length(0)
        if (between := self._dates.duration(row)) is not None:
            if between < 0:
                table.fault(row, "planned finish", "this is before the start")
            if self._tasks.timing:
                words = "These activities have no duration, and get it from their dates"
                table.reading.findings.warn(words, str(task))
            return Length(max(between, 0))
        dash = any(table.cell(row, own) is not None for own in self._tasks.timing)
        if len(task.rows) == 1 and (dash or table.has("planned start", "planned finish")):
            words = "These activities have no duration, and are taken as milestones"
            table.reading.findings.warn(words, str(task))
        else:
            where = table.column(column) or next(iter(self._tasks.timing), 0)
            table.fault(row, where, "the cell is empty; a milestone has 0")
        return Length(0)


def _each_point(parse: Parse[Length], value: Value) -> list[Length]:
    points = three_points(value)
    return [parse(point) for point in points] if points else [parse(value)]


def _unit(value: Value) -> str:
    return as_choice("units", value)
