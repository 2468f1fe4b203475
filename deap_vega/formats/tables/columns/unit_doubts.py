"""Warnings for bare numbers that may be in another unit than they are read in."""

import re

from deap_vega.formats.findings import Findings
from deap_vega.formats.tables.cells.faults import column_flag
from deap_vega.formats.tables.cells.lengths import time_unit
from deap_vega.formats.tables.cells.words import fold
from deap_vega.formats.tables.columns.header import Header
from deap_vega.formats.tables.columns.layouts import ACTIVITIES
from deap_vega.formats.tables.grids.grid import Value

_PERCENTAGE = re.compile(r"[1-9]\d+(?:[.,]\d+)?")  # a spreadsheet stores 200% as 2


def doubt_units(header: Header, findings: Findings) -> None:
    amounts = [c for meaning in ("capacity", "units") for c in header.columns.get(meaning, ())]
    for column in (*amounts, *header.demands.values()):
        title, cells = header.title(column), map(str, header.sample(column))
        if re.search(r"(?<!\d)(?<!\d )%", title) and any(map(_PERCENTAGE.fullmatch, cells)):
            words = "Numbers in these columns count as whole units, unless written like 50%"
            findings.warn(words, title)
    for meaning in ("unit cost", "lag") if header.layout is not ACTIVITIES else ():
        for column in header.columns.get(meaning, ()):
            _doubt_time(header, column, meaning, findings)


def _doubt_time(header: Header, column: int, meaning: str, findings: Findings) -> None:
    """A column that is not read may say that a rate is by the hour."""
    bare = any(not str(cell).rstrip(".")[-1:].isalpha() for cell in header.sample(column))
    if header.titles[column].unit or not bare:
        return
    for other in sorted(header.titles.keys() - header.used):
        if header.titles[other].given:
            continue
        if unit := next(filter(None, map(_unusual_unit, header.sample(other))), None):
            flag = column_flag(header.title(column), f"{meaning} ({unit})")
            findings.warn(
                f"Column {header.title(other)} of {header.grid.label} holds units of time, but is "
                f"not used; write them beside the numbers, or add {flag}"
            )


def _unusual_unit(cell: Value) -> str | None:
    """Short words, such as m and t, are as likely a material's unit or someone's initials."""
    word = fold(str(cell)).removeprefix("per ")
    unit = time_unit(word) if len(word) > 2 or word in ("h", "hr", "wk") else None
    return unit if unit in ("hours", "weeks", "months") else None
