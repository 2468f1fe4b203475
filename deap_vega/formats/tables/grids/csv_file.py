"""A CSV file as a grid, whatever its encoding and separator."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from pathlib import Path

from deap_vega.formats.files import decode, marked_encoding, project_name, read_bytes
from deap_vega.formats.limits import MAX_FIELDS
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.grids.code_pages import find_encoding
from deap_vega.formats.tables.grids.grid import Grid
from deap_vega.formats.tables.grids.workbooks import OLD_EXCEL, ZIP
from deap_vega.model import InputError

_SEPARATORS = ",;\t|"
_HEAD_LINES = 50


def read_csv(path: Path, is_title: Callable[[str], bool], encoding: str | None) -> Grid:
    """`is_title` knows the titles of the table's columns, which show the separator."""
    data = read_bytes(path)
    if data.startswith((OLD_EXCEL, ZIP)):
        raise InputError("this is a workbook, not CSV text; save it as .xlsx or as CSV")
    text = decode(data, marked_encoding(data) or _encoding(data, encoding))
    if declared := re.match(r'"?sep=([^\w"\n])"?[,;\t]*\n', text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[:100_000], mark, is_title))
    if text.count(separator) > MAX_FIELDS:
        raise InputError(f"the table is above the limit of {MAX_FIELDS:,} fields")
    grid = Grid(str(path), project_name(path) + path.suffix, separator=separator)
    _fill(grid, text, separator)
    _add_indents(grid, text, separator)
    return grid


def _encoding(data: bytes, given: str | None) -> str:
    """One flag covers all of a project's files, so it yields to those that are valid UTF-8."""
    if given is None:
        return "utf-8" if data.isascii() else find_encoding(data, vocabulary.code_page(data[:1000]))
    return "utf-8" if data.decode(errors="ignore").encode() == data else given


def _fit(head: str, separator: str, is_title: Callable[[str], bool]) -> tuple[int, int]:
    """How well a separator splits the header. Titles and decimal commas mislead csv.Sniffer."""
    rows = (line.split(separator)[:200] for line in islice(head.split("\n"), _HEAD_LINES))
    known = max(sum(map(is_title, row)) for row in rows)
    return known, head.count(separator)


def _fill(grid: Grid, text: str, separator: str) -> None:
    # Padding after a closing quote is harmless, but the strict reader would refuse it.
    text = re.sub(rf'(?<=[^"{re.escape(separator)}\s])" +(?={re.escape(separator)}|\n)', '"', text)
    lines = io.StringIO(text)
    row = 0
    try:
        reader = csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True)
        for row, fields in enumerate(reader, 1):
            for column, field in enumerate(fields, 1):
                if field.startswith('="') and field.endswith('"'):  # how exports keep 007 as text
                    field = field[2:-1]
                if field:
                    grid.add(row, column, field)
            if row in grid.rows:
                grid.widths[row] = len(fields)
    except csv.Error as error:
        cause = "a quotation mark is not closed, or is not doubled within a quoted cell"
        if "limit" in str(error):
            cause = f"a cell is above the limit of {csv.field_size_limit():,} letters, or {cause}"
        raise InputError(f"row {row + 1}: {cause}") from None


def _add_indents(grid: Grid, text: str, separator: str) -> None:
    """The spaces before unquoted cells, which `_fill` has to skip to find padded quoted ones."""
    if f"{separator} " not in text and "\n " not in text:
        return
    with suppress(csv.Error):
        for row, fields in enumerate(csv.reader(io.StringIO(text), delimiter=separator), 1):
            for column, field in enumerate(fields, 1):
                if field[:1] == " " and grid.rows.get(row, {}).get(column) == field.strip():
                    grid.indents[row, column] = len(field) - len(field.lstrip())
