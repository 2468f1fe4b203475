"""An XER file as tables whose cells can be read and changed, while every other byte stays.

Its lines are tab-separated: %T names a table, %F its columns and %R a row, and %E ends the file.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from fractions import Fraction

from deap_vega.formats.files import exact_encoding, quote
from deap_vega.formats.limits import MAX_COLUMNS, MAX_LINES
from deap_vega.model import InputError

_NUMBER = re.compile(r"[-+]?(\d{1,18}([.,]\d{0,30})?|[.,]\d{1,30})([eE][-+]?0?\d?\d)?", re.ASCII)
_TIME = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)?)?", re.ASCII)
_YEARS = range(1900, 9000)


class Line:
    """One record. It includes any lines that follow without a mark, as some writers break text."""

    __slots__ = ("cells", "ending", "position")

    def __init__(self, record: str, position: int) -> None:
        body = record.rstrip("\r\n")
        self.cells, self.ending, self.position = body.split("\t"), record[len(body) :], position

    def __str__(self) -> str:
        return "\t".join(self.cells) + self.ending


class Row:
    """A row's cells by column. One that this version of Primavera does not write is empty."""

    __slots__ = ("_line", "_table")

    def __init__(self, table: "Table", line: Line) -> None:
        self._table, self._line = table, line

    def __getitem__(self, column: str) -> str:
        index, cells = self._table.columns.get(column), self._line.cells
        return "" if index is None or index >= len(cells) else cells[index].strip(" ")

    def __setitem__(self, column: str, value: str | datetime) -> None:
        words = value if isinstance(value, str) else time_text(value)
        if words != self[column]:
            index, cells = self._table.ensure(column), self._line.cells
            cells += [""] * (index + 1 - len(cells))
            cells[index] = words

    def number(self, column: str) -> Fraction:
        """Zero if empty. The decimal mark is that of the exporting user's currency."""
        if (words := self[column] or "0") == "0":
            return Fraction(0)
        if not _NUMBER.fullmatch(words):
            raise self.fault(f"{column} must be a number, not {quote(words)}")
        return Fraction(words.replace(",", "."))

    def time(self, column: str) -> datetime | None:
        if not (words := self[column]):
            return None
        if (time := parse_time(words)) is None:
            raise self.fault(f"{column} must be a time like 2030-01-31 08:00, not {quote(words)}")
        return time

    def fault(self, cause: str) -> InputError:
        who = f"activity {self['task_code']}" if self["task_code"] else self._table.name
        return InputError(f"line {self._line.position} ({who}): {cause}")

    def remove(self) -> None:
        self._line.cells, self._line.ending = [], ""


class Table:
    def __init__(self, name: str, title: Line) -> None:
        self.name, self.lines = name, [title]
        self.columns: dict[str, int] = {}
        self._header: Line | None = None

    def __iter__(self) -> Iterator[Row]:
        return (Row(self, line) for line in self.lines if line.cells[:1] == ["%R"])

    def take(self, line: Line) -> None:
        place = f"line {line.position} ({self.name})"
        if line.cells[0] == "%F":
            if self._header is not None:
                raise InputError(f"{place}: the table has a second line of column names")
            if len(line.cells) > MAX_COLUMNS:
                raise InputError(
                    f"{place}: the table is above the limit of {MAX_COLUMNS:,} columns"
                )
            self._header = line
            self.columns = {name.strip().lower(): i for i, name in enumerate(line.cells) if i}
        elif self._header is None:
            raise InputError(f"{place}: a row comes before the table's column names (%F)")
        self.lines.append(line)

    def ensure(self, column: str) -> int:
        """The place of a column, which is added at the end if the table lacks it."""
        assert self._header is not None
        if column not in self.columns:
            self.columns[column] = len(self._header.cells)
            self._header.cells.append(column)
        return self.columns[column]

    def add(self, cells: Mapping[str, str]) -> None:
        line = Line("%R" + "\t" * len(self.columns) + self.lines[0].ending, 0)
        self.lines.append(line)
        for column, value in cells.items():
            Row(self, line)[column] = value


class Tables:
    """Cells hold the file's bytes as Latin-1, whatever its code page, unless it is UTF-16 or 32."""

    def __init__(self, data: bytes) -> None:
        marked = exact_encoding(data)
        self.codec = marked if marked and marked != "utf-8" else "latin-1"
        try:
            text = data.decode(self.codec)
        except UnicodeDecodeError:
            raise InputError(f"the file is damaged or cut short: it is not {self.codec}") from None
        self._head, *records = _records(text)
        self._tables: list[Table] = []
        self._tail = ""
        position = 1 + self._head.count("\n")
        for i, record in enumerate(records):
            if record.startswith("%E"):
                self._tail = "".join(records[i:])
                break
            self._take(Line(record, position))
            position += record.count("\n") or 1
        if not self._tail:
            raise InputError("the file is cut short: it lacks its last line, %E; export it again")
        if "%R\t" in self._tail:
            raise InputError(f"line {position}: rows follow the end of the file (%E)")

    def __getitem__(self, name: str) -> list[Row]:
        return [row for table in self._tables if table.name == name for row in table]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(table.name for table in self._tables))

    def require(self, name: str, *columns: str) -> None:
        for table in self._tables:
            missing = [column for column in columns if column not in table.columns]
            if table.name == name and missing and any(table):
                raise InputError(f"the table {name} has no column {missing[0]}")

    def table(self, name: str, columns: Sequence[str], before: str = "") -> Table:
        """The table of this name. If there is none, it is added before another, or at the end."""
        names = [table.name for table in self._tables]
        if name in names and (known := self._tables[names.index(name)]).columns:
            return known
        ending = self._tables[0].lines[0].ending
        table = Table(name, Line(f"%T\t{name}{ending}", 0))
        table.take(Line("\t".join(("%F", *columns)) + ending, 0))
        self._tables.insert(names.index(before) if before in names else len(names), table)
        return table

    def render(self) -> bytes:
        lines = (str(line) for table in self._tables for line in table.lines)
        return "".join((self._head, *lines, self._tail)).encode(self.codec)

    def _take(self, line: Line) -> None:
        if line.cells[0] == "%T":
            self._tables.append(Table(line.cells[1].strip().upper(), line))
        elif self._tables:
            self._tables[-1].take(line)
        else:
            raise InputError(f"line {line.position}: a row comes before the first table (%T)")


def time_text(time: datetime) -> str:
    return time.isoformat(" ", "minutes")


def parse_time(words: str) -> datetime | None:
    """To the minute, which is as fine as Primavera schedules."""
    if not (match := _TIME.fullmatch(words)):
        return None
    year, month, day, hour, minute = (int(part or 0) for part in match.groups())
    try:
        return datetime(year, month, day, hour, minute) if year in _YEARS else None
    except ValueError:
        return None


def _records(text: str) -> list[str]:
    if "ERMHDR" not in text[:20]:
        raise InputError("this is not a Primavera XER file: it does not begin with ERMHDR")
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise InputError(f"the file is above the limit of {MAX_LINES:,} lines")
    return re.split(r"(?<=[\r\n])(?=%[TFR]\t|%E(?![^\s\x00\x1a]))", text)
