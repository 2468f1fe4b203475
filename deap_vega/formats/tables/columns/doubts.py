"""What is said about the columns that are missing, misspelt or not read."""

import math
import re

from deap_vega.formats.files import quote
from deap_vega.formats.findings import Findings
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.faults import column_flag
from deap_vega.formats.tables.cells.lengths import time_unit
from deap_vega.formats.tables.cells.numbers import looks_like_number
from deap_vega.formats.tables.cells.words import fold, nearest
from deap_vega.formats.tables.columns.contents import fits, is_data, is_date, mostly, refers_to
from deap_vega.formats.tables.columns.header import Header
from deap_vega.formats.tables.columns.layouts import ACTIVITIES, LINK_COLUMNS
from deap_vega.formats.tables.columns.titles import says_note, split_unit
from deap_vega.formats.tables.grids.grid import Unreadable, Value, column_letters

_SHORTEST_SPELT = 6  # letters; a shorter title is often another word, as "model" is for "mode"
_ROUNDING = 0.1  # of a length that is repeated in a coarser unit


def refuse_misspelt(header: Header) -> None:
    core = [name for name in header.layout.core if len(name) >= _SHORTEST_SPELT]
    absent = [name for name in core if name not in header.columns]
    if "resources" not in header.columns and not header.option_demands:
        absent += [name for name in header.resources.own if name not in header.demands]
    for column in sorted(header.titles.keys() - header.used - header.harmless):
        title = header.titles[column]
        if title.matches or says_note(title.text) or not header.sample(column):
            continue
        if match := nearest(split_unit(title.text)[0], absent):
            flags = (column_flag(title.text, meaning) for meaning in (match, "ignore"))
            cause = f"unknown column; did you mean {quote(match)}? Add {' or '.join(flags)}"
            header.refuse(column, cause)


def missing_columns(header: Header) -> str | None:
    """Why the rows cannot be read, if they cannot, with the flags that their cells suggest."""
    present = {*header.columns, *(["duration"] if header.options else [])}
    if "planned start" not in present or present.isdisjoint(("planned finish", "latest finish")):
        present -= {"planned start", "planned finish"}  # durations come only from both dates
    missing = [group[0] for group in header.layout.needs if not present.intersection(group)]
    if not missing:
        return None
    wanted = " or ".join(map(quote, dict.fromkeys(missing)))
    guesses = _guesses(header, missing) if header.layout is ACTIVITIES else {}
    guesses |= {meaning: "TITLE" for meaning in missing if meaning not in guesses}
    flags = " ".join(column_flag(title, meaning) for meaning, title in guesses.items())
    return f"the header has no column {wanted}; say what the columns are, as in {flags}"


def _guesses(header: Header, missing: list[str]) -> dict[str, str]:
    spare = {c: header.sample(c) for c in header.titles if c not in header.used | header.harmless}
    fullest = max(map(len, spare.values()), default=0)
    guesses: dict[str, str] = {}
    for column, cells in spare.items():
        full = 4 * len(cells) > 3 * fullest
        suits = {
            "id": "id" in missing and full and len(set(cells)) == len(cells),
            "duration": "duration" in missing and full and fits("duration", cells, ()),
            "predecessors": not _has_links(header) and fits("predecessors", cells, header.ids),
            "name": "name" not in header.columns and full and not mostly(is_data, cells),
        }
        if meaning := next((m for m, does in suits.items() if does and m not in guesses), None):
            guesses[meaning] = header.titles[column].text
    return guesses


def report_unused(header: Header, findings: Findings) -> None:
    filled = {c for row, cells in header.grid.rows.items() if row >= header.row for c in cells}
    label = header.grid.label
    for column in sorted((filled | header.titles.keys()) - header.used):
        title = header.title(column)
        findings.leave_out(f"columns of {label}", title or f"{column_letters(column)} (no title)")
        if doubt := _doubt(header, column):
            findings.warn(
                f"These columns of {label} are not used, but {doubt}",
                title or f"column {column_letters(column)}",
            )


def _doubt(header: Header, column: int) -> str | None:
    """Why a column that is not read looks as if it matters."""
    title, cells = header.titles.get(column), header.sample(column)
    if not cells or (title and (title.given or says_note(title.text))):
        return None
    if title is None and column < min(header.titles):  # the numbers of the rows
        return None
    assigned = "resources" in header.columns or header.layout is not ACTIVITIES
    if not assigned and mostly(lambda cell: _names_resource(header, cell), cells):
        return "name resources (--column TITLE=resources reads one)"
    if _splits_duration(header, column):
        return "hold lengths in another unit (to add them, write durations like 1w 2d)"
    if column in header.harmless:
        return None
    if title and vocabulary.says(title.text, "subtask"):
        return "name subtasks (for an outline, indent them below their tasks, in one column)"
    numbers = mostly(_is_amount, cells)
    if header.layout is ACTIVITIES:
        if mostly(lambda cell: vocabulary.meaning("link types", cell), cells):
            return "hold link types (--column 'TITLE=link type' reads one)"
        if mostly(time_unit, cells):
            return "hold units of time (--column 'TITLE=duration unit' reads one)"
        if not (numbers and _has_links(header)) and _lists_others(header, column):
            return "look like links (--column TITLE=predecessors reads one)"
        if mostly(is_date, cells) and "planned start" not in header.columns:
            return "hold dates (--column 'TITLE=earliest start' or the like reads one)"
        if numbers and not header.resources.own:
            how = "give --resources" if header.grid.separator else "add a resources sheet"
            return f"hold numbers (for demands, {how}; otherwise use --column TITLE=MEANING)"
    return "hold numbers (--column TITLE=MEANING reads or ignores one)" if numbers else None


def _splits_duration(header: Header, column: int) -> bool:
    """Weeks beside Days is part of the duration, unless it says the same again."""
    title, first = header.titles.get(column), header.columns.get("duration", [0])[0]
    if not (first and title and "duration" in title.meanings and title.unit):
        return False
    if header.titles[first].unit in (None, title.unit):
        return False
    rows = header.rows_below
    pairs = [(_magnitude(cells.get(column)), _magnitude(cells.get(first))) for cells in rows]
    ratios = [other / own if own else math.inf for other, own in pairs if other or own]
    return any(ratios) and not math.isclose(min(ratios), max(ratios), rel_tol=_ROUNDING)


def _magnitude(cell: Value | None) -> float:
    number = re.match(r"\d{1,9}(?:[.,]\d{1,9})?", str(cell))
    return float(number[0].replace(",", ".")) if number else 0.0


def _has_links(header: Header) -> bool:
    return any(meaning in header.columns for meaning in LINK_COLUMNS)


def _is_amount(cell: Value) -> bool:
    """Zeros are what exports put into the fields that nobody uses."""
    zero = not any(digit in str(cell) for digit in "123456789")
    return isinstance(cell, Unreadable) or (looks_like_number(cell) and not zero)


def _names_resource(header: Header, cell: Value) -> bool:
    first = str(cell).replace(";", ",").replace("[", ",").split(",")[0]
    return not is_data(cell) and bool(header.resources.find(first))


def _lists_others(header: Header, column: int) -> bool:
    """Whether cells name activities other than their own row's. Some activity has no link."""
    rows = header.rows_below[:200]
    own = [cells for cells in rows if column in cells]
    repeats = sum(list(map(str, cells.values())).count(str(cells[column])) > 1 for cells in own)
    sample = header.sample(column)
    if mostly(looks_like_number, sample):
        if len(own) == len(rows) and "0" not in (fold(str(cells[column])) for cells in own):
            return False
    elif 2 * repeats > len(own):
        return False
    return mostly(refers_to(header.ids), sample)
