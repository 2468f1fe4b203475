"""A workbook's sheets as grids.

openpyxl writes our workbooks and knows the date formats, but the cells are streamed here. Its
normal mode makes an object for every cell of a merged range, so one range can use up all memory.
Its read-only mode hides merged ranges, and drops the rows past a sheet's stated size. Neither
tells an empty cell from a formula whose value was never stored.
"""

import posixpath
import re
from datetime import datetime
from pathlib import Path

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from deap_vega.formats.tables.grids.archive import Archive, damage_named
from deap_vega.formats.tables.grids.grid import (
    INDENT_STEP,
    Grid,
    Unreadable,
    Value,
    date_cell,
    sheet_grid,
)
from deap_vega.formats.tables.grids.styles import Style

NO_VALUE = Unreadable(
    "the formula has no stored value; open the workbook in a spreadsheet program and save it"
)
_ASIAN_DATE_FORMATS = {*range(27, 37), *range(50, 59)}  # built in, but not in openpyxl's list
_DAMAGED = "this is no .xlsx workbook, or is damaged"
_PLAIN = Style()


class XlsxWorkbook:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        self.sheets: dict[str, str] = {}
        self._epoch, self._uncalculated = WINDOWS_EPOCH, False
        with damage_named(_DAMAGED):
            self._archive = Archive(data)
            self._open(dict(self._relations("").values())["officeDocument"])

    def grid(self, sheet: str, most_rows: int | None = None) -> Grid:
        grid = sheet_grid(self._path, sheet)
        with damage_named(_DAMAGED):
            merged = map(range_boundaries, self._fill(grid, self.sheets[sheet], most_rows))
            grid.merge((a, b, c, d) for a, b, c, d in merged if a and b and c and d)
        return grid

    def _open(self, book: str) -> None:
        relations = self._relations(book)
        for tag, attributes, *_ in self._archive.elements(book):
            if tag == "sheet":
                link = next((v for k, v in attributes.items() if k.endswith(":id")), "")
                if link and relations[link][0] == "worksheet":  # a macro sheet has no part
                    self.sheets[attributes["name"]] = relations[link][1]
            elif tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._epoch = MAC_EPOCH
            elif tag == "calcPr":
                self._uncalculated = attributes.get("fullCalcOnLoad") in ("1", "true")
        parts = dict(relations.values())
        self._strings = self._shared(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self._styles = self._read_styles(parts["styles"]) if "styles" in parts else {}

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that `part` refers to, by id."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for tag, link, *_ in self._archive.elements(
                posixpath.join(folder, "_rels", f"{name}.rels")
            )
            if tag == "Relationship"
        }

    def _shared(self, part: str) -> list[str]:
        strings, runs = [], []
        for tag, _, text, parent, _ in self._archive.elements(part):
            if tag == "t" and parent != "rPh":  # which is a pronunciation guide
                runs.append(text)
            elif tag == "si":
                strings.append(_unescape("".join(runs)))
                runs = []
        return strings

    def _read_styles(self, part: str) -> dict[str, Style]:
        codes = dict.fromkeys(_ASIAN_DATE_FORMATS, "yyyy") | dict(BUILTIN_FORMATS)
        styles, indent = [], 0
        for tag, attributes, _, parent, _ in self._archive.elements(part):
            if (parent, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes["formatCode"][:255]
            elif (parent, tag) == ("xf", "alignment"):
                indent = int(float(attributes.get("indent", 0))) * INDENT_STEP
            elif tag == "xf":
                if parent == "cellXfs":
                    styles.append((int(attributes.get("numFmtId", 0)), indent))
                indent = 0
        kinds = {(id, indent): Style.of(codes.get(id, ""), indent) for id, indent in set(styles)}
        return {str(number): kinds[style] for number, style in enumerate(styles)}

    def _fill(self, grid: Grid, part: str, most_rows: int | None) -> list[str]:
        """Add the sheet's cells to the grid, and return its merged ranges."""
        merged, formulas, row, column, stored, formula = [], {}, 0, 0, "", False
        inline = ""
        for tag, attributes, text, parent, above in self._archive.elements(part):
            if tag == "v":
                stored = text
            elif tag == "t" and parent != "rPh":
                inline += text
            elif tag == "f":
                formula = parent == "c"
            elif tag == "c":
                at = (int(above.get("r", row + 1)), column + 1)  # positions are optional
                at = _position(attributes["r"]) if "r" in attributes else at
                if formula:
                    formulas[at] = stored
                if inline or stored:  # some programs store an inline string as a value too
                    style = self._styles.get(attributes.get("s", "0"), _PLAIN)
                    kind = "inlineStr" if inline else attributes.get("t", "n")
                    grid.add(*at, self._value(inline or stored, kind, style), style.indent)
                elif formula and attributes.get("t") != "str":
                    grid.add(*at, NO_VALUE)
                column, stored, inline, formula = at[1], "", "", False
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), 0
                if "outlineLevel" in attributes:
                    grid.groups[row] = int(attributes["outlineLevel"])
                if len(grid.rows) == most_rows:
                    break
            elif tag == "mergeCell":
                merged.append(attributes["ref"])
        # Programs that cannot calculate store 0 for every formula, and ask for a recalculation.
        if self._uncalculated and set(formulas.values()) == {"0"}:
            for at in formulas:
                grid.add(*at, NO_VALUE)
        return merged

    def _value(self, stored: str, kind: str, style: Style) -> Value:
        match kind:
            case "n":
                return style.value(float(stored), self._epoch)
            case "s":
                return self._strings[abs(int(stored))]
            case "b":
                return "TRUE" if stored in ("1", "true") else "FALSE"
            case "e":
                return Unreadable(f"the cell holds the error {stored:.20}")
            case "d":
                return date_cell(datetime.fromisoformat(stored)) if stored[4:5] == "-" else stored
        return _unescape(stored)


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), column_index_from_string(letters)


def _unescape(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_", lambda m: chr(int(m[1], 16)), text)
