"""The names in an XER file, which does not say what code page it is in."""

import codecs
import re
from contextlib import suppress

from deap_vega.formats.files import quote
from deap_vega.formats.findings import Findings
from deap_vega.formats.planning.primavera.tables import Tables
from deap_vega.formats.tables.grids.code_pages import find_encoding
from deap_vega.model import InputError

_SHOWN = {
    "PROJECT": ("proj_short_name",),
    "TASK": ("task_code", "task_name"),
    "PROJWBS": ("wbs_short_name", "wbs_name"),
    "RSRC": ("rsrc_short_name", "rsrc_name"),
}
# Right-to-left code pages, each with its letters and with what its language is seldom without.
_SCRIPTS = {"cp1256": ("[\u0600-\u06ff]", "ال|ة"), "cp1255": ("[\u05d0-\u05ea]", "[ךםןףץת]\\b")}


class Names:
    """Turns a cell into text. The code page only affects how names look."""

    def __init__(self, tables: Tables, encoding: str | None, findings: Findings) -> None:
        self._codec = tables.codec
        if self._codec != "latin-1":
            self._encoding = self._codec
        else:
            self._encoding = _known(encoding) if encoding else _guess(tables, findings)

    def __call__(self, cell: str) -> str:
        if not cell.isascii():
            cell = cell.encode(self._codec).decode(self._encoding, "replace")
        return cell.replace('""', '"').strip()


def _known(encoding: str) -> str:
    with suppress(LookupError, ValueError):
        if b"%T\t".decode(encoding, "replace") == "%T\t":
            return codecs.lookup(encoding).name
    raise InputError(f"{encoding!r} is not a known code page")


def _guess(tables: Tables, findings: Findings) -> str:
    if any(row["curr_symbol"] == "\x88" for row in tables["CURRTYPE"]):
        return "cp1251"  # the only code page with its euro sign there
    cells = (row[c] for name, columns in _SHOWN.items() for row in tables[name] for c in columns)
    sample = "\n".join(cell for cell in cells if not cell.isascii()).encode("latin-1")
    for encoding, (letter, telling) in _SCRIPTS.items():
        text = sample.decode(encoding, "replace")
        others = [c for c in re.sub(letter, "", text) if c.isalpha() and not c.isascii()]
        pure = not others and not re.search(f"[a-z]{letter}|{letter}[a-z]|\ufffd", text)
        if pure and len(re.findall(telling, text)) * 4 > len(re.findall(f"{letter}+", text)) > 2:
            with suppress(InputError):
                return find_encoding(sample)
            return encoding
    try:
        return find_encoding(sample)
    except InputError:
        first = quote(sample.partition(b"\n")[0].decode("cp1252", "replace"))
        findings.warn(f"The code page is not clear; if {first} looks wrong, give --encoding")
        return "cp1252"
