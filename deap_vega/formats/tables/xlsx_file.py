"""A workbook's sheets as grids.

openpyxl writes our workbooks and knows the date formats, but the cells are streamed here. Its
normal mode makes an object for every cell of a merged range, so one range can use up all memory.
Its read-only mode hides merged ranges, and drops the rows past a sheet's stated size. Neither
tells an empty cell from a formula whose value was never stored.
"""

import io
import posixpath
import re
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from deap_vega.formats.files import read_bytes
from deap_vega.formats.limits import MAX_CELLS, MAX_UNPACKED_BYTES, MAX_XML_DEPTH, MAX_XML_ELEMENTS
from deap_vega.formats.tables.grid import Grid, Unreadable, Value
from deap_vega.model import InputError

Attributes = dict[str, str]
Element = tuple[str, Attributes, str, str, Attributes]  # tag, attributes, text, parent's two

NO_VALUE = Unreadable(
    "the formula has no stored value; open the workbook in a spreadsheet program and save it"
)
_ASIAN_DATE_FORMATS = {*range(27, 37), *range(50, 59)}  # built in, but not in openpyxl's list
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, TypeError, ArithmeticError),
)


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"this is no .xlsx workbook, or is damaged ({error!s:.80})") from None


class Workbook:
    """The names of the sheets, and each one's grid on demand."""

    def __init__(self, path: Path) -> None:
        data = read_bytes(path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an .xls workbook, or has a password; save it as plain .xlsx")
        self.path = path
        self.sheets: dict[str, str] = {}
        self._epoch, self._uncalculated = WINDOWS_EPOCH, False
        self._elements_read = self._bytes_read = 0
        with _damage_named():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            self._check_size()
            self._open(dict(self._relations("").values())["officeDocument"])

    def grid(self, sheet: str, most_rows: int | None = None) -> Grid:
        grid = Grid(f"{self.path}, sheet {sheet}")
        with _damage_named():
            _merge(grid, self._fill(grid, self.sheets[sheet], most_rows))
        return grid

    def _check_size(self) -> None:
        # zipfile reads no more of a deflated part than its stated size, so the sum is a bound.
        parts = self._archive.infolist()
        if any(p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts):
            raise ValueError("unknown compression")
        _check_unpacked(sum(part.file_size for part in parts))

    def _open(self, book: str) -> None:
        relations = self._relations(book)
        for tag, attributes, *_ in self._elements(book):
            if tag == "sheet":
                link = next((v for k, v in attributes.items() if k.endswith(":id")), "")
                if relations[link][0] == "worksheet":
                    self.sheets[attributes["name"]] = relations[link][1]
            elif tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._epoch = MAC_EPOCH
            elif tag == "calcPr":
                self._uncalculated = attributes.get("fullCalcOnLoad") in ("1", "true")
        parts = dict(relations.values())
        self._strings = self._shared(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self._formats = self._number_formats(parts["styles"]) if "styles" in parts else {}

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that `part` refers to, by id."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for tag, link, *_ in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _shared(self, part: str) -> list[str]:
        strings, runs = [], []
        for tag, _, text, parent, _ in self._elements(part):
            if tag == "t" and parent != "rPh":  # which is a pronunciation guide
                runs.append(text)
            elif tag == "si":
                strings.append(_unescape("".join(runs)))
                runs = []
        return strings

    def _number_formats(self, part: str) -> dict[str, str]:
        """By style: "date", or the zeros of a format that shows 7 as 007, or nothing."""
        codes = dict.fromkeys(_ASIAN_DATE_FORMATS, "yyyy") | dict(BUILTIN_FORMATS)
        styles = []
        for tag, attributes, _, parent, _ in self._elements(part):
            if (parent, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes["formatCode"][:255]
            elif (parent, tag) == ("cellXfs", "xf"):
                styles.append(int(attributes.get("numFmtId", 0)))
        kinds = {
            id: "date" if is_date_format(code) else code * (set(code) == {"0"} and len(code) > 1)
            for id, code in codes.items()
        }
        return {str(style): kinds.get(id, "") for style, id in enumerate(styles)}

    def _fill(self, grid: Grid, part: str, most_rows: int | None) -> list[str]:
        """Add the sheet's cells to the grid, and return its merged ranges."""
        merged, formulas, row, column, stored, formula = [], {}, 0, 0, "", False
        for tag, attributes, text, parent, above in self._elements(part):
            if tag == "v" or (tag == "t" and parent != "rPh"):
                stored += text
            elif tag == "f":
                formula = parent == "c"
            elif tag == "c":
                at = (int(above.get("r", row + 1)), column + 1)  # positions are optional
                at = _position(attributes["r"]) if "r" in attributes else at
                if formula:
                    formulas[at] = stored
                if stored:
                    grid.add(*at, self._value(stored, attributes))
                elif formula and attributes.get("t") != "str":
                    grid.add(*at, NO_VALUE)
                column, stored, formula = at[1], "", False
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), 0
                if len(grid.rows) == most_rows:
                    break
            elif tag == "mergeCell":
                merged.append(attributes["ref"])
        # Programs that cannot calculate store 0 for every formula, and ask for a recalculation.
        if self._uncalculated and set(formulas.values()) == {"0"}:
            for at in formulas:
                grid.add(*at, NO_VALUE)
        return merged

    def _value(self, stored: str, attributes: Attributes) -> Value:
        match attributes.get("t", "n"):
            case "n":
                return self._number(float(stored), self._formats.get(attributes.get("s", "0"), ""))
            case "s":
                return self._strings[abs(int(stored))]
            case "b":
                return "TRUE" if stored in ("1", "true") else "FALSE"
            case "e":
                return Unreadable(f"the cell holds the error {stored:.20}")
            case "d":
                return date.fromisoformat(stored[:10]) if stored[4:5] == "-" else stored
        return _unescape(stored)

    def _number(self, number: float, shown: str) -> Value:
        if not abs(number) < 1e30:
            return Unreadable("the number is too large")
        if shown == "date":
            # Small numbers are periods or times of day in a cell that is formatted as a date.
            day = from_excel(number, self._epoch) if 2_000 < number < 2_900_000 else None
            if isinstance(day, datetime):
                return day.date()
            return Unreadable(f"the number {number:g} is formatted as a date or time")
        if shown and number.is_integer():
            return str(int(number)).zfill(len(shown))
        # Excel keeps 15 digits, which turns 2.9999999999999996 into the 3 that the user sees.
        return Decimal(f"{number:.15g}" if abs(number) > 1e-12 else 0)

    def _elements(self, part: str) -> Iterator[Element]:
        """Each XML element as it ends. No tree is built, so memory stays small."""
        ended: list[Element] = []
        stack: list[tuple[str, Attributes, list[str]]] = [("", {}, [])]

        def start(tag: str, attributes: Attributes) -> None:
            stack.append((tag.rpartition(":")[2], attributes, []))
            if len(stack) > MAX_XML_DEPTH:
                raise InputError(f"the XML nesting is above the limit of {MAX_XML_DEPTH} levels")

        def end(_: str) -> None:
            tag, attributes, text = stack.pop()
            ended.append((tag, attributes, "".join(text), stack[-1][0], stack[-1][1]))

        def refuse(*_: object) -> None:
            raise ValueError("it declares XML entities")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = lambda text: stack[-1][2].append(text)
        parser.StartDoctypeDeclHandler = refuse
        with self._archive.open(part) as source:
            read = 0
            while True:
                chunk = source.read(1 << 18)
                parser.Parse(chunk, not chunk)
                read += len(chunk)
                if read - parser.CurrentByteIndex > 1 << 20:  # expat would rescan it for ever
                    raise ValueError("an XML tag does not end")
                self._count(len(ended), len(chunk))
                yield from ended
                ended.clear()
                if not chunk:
                    return

    def _count(self, elements: int, size: int) -> None:
        # Many sheets can refer to one part, so the sizes in the archive do not bound the work.
        self._bytes_read += size
        _check_unpacked(self._bytes_read // 2)  # a sheet may be looked at before it is read
        self._elements_read += elements
        if self._elements_read > MAX_XML_ELEMENTS:
            raise InputError(
                f"the workbook is above the limit of {MAX_XML_ELEMENTS:,} XML elements"
            )


def _check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the unpacked workbook is above the limit of {MAX_UNPACKED_BYTES:,} bytes"
        )


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), column_index_from_string(letters)


def _unescape(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_", lambda m: chr(int(m[1], 16)), text)


def _merge(grid: Grid, ranges: list[str]) -> None:
    """Repeat a merged value down the rows that hold anything else, whatever the range's size."""
    grid.rows = dict(sorted(grid.rows.items()))
    rows, covered = list(grid.rows), 0
    for left, top, right, bottom in map(range_boundaries, ranges):
        if not (left and top and right and bottom) or left not in grid.rows.get(top, ()):
            continue
        inside = rows[bisect_left(rows, top) : bisect_right(rows, bottom)]
        if (covered := covered + len(inside)) > MAX_CELLS:
            raise InputError(f"the merged ranges are above the limit of {MAX_CELLS:,} cells")
        for row in inside:
            grid.rows[row][left] = grid.rows[top][left]
            if right > left:
                grid.spans[row, left] = right
