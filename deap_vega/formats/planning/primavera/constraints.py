"""An activity's two constraints: what they mean, and how one that holds a start joins them."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.planning.primavera.tables import Row, time_text

SLOTS = (("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2"))
AS_LATE = "CS_ALAP"
ON_START = ("CS_MSO", "CS_MSOA", "CS_MSOB", "CS_MANDSTART")
NOT_BEFORE = ("CS_MSO", "CS_MSOA", "CS_MEO", "CS_MEOA")
MANDATORY = ("CS_MANDSTART", "CS_MANDFIN")
# The constraints that set a latest date, each with the one that sets nothing else.
NOT_AFTER = {"CS_MSO": "CS_MSOB", "CS_MSOB": "CS_MSOB", "CS_MEO": "CS_MEOB", "CS_MEOB": "CS_MEOB"}
_KINDS = {AS_LATE, *NOT_BEFORE, *NOT_AFTER, *MANDATORY}


class Constraint(NamedTuple):
    kind: str
    date: datetime


def slots_text(row: Row) -> str:
    """Both constraints as one text, which an undo note can hold."""
    return ",".join(row[column] for slot in SLOTS for column in slot).rstrip(",")


def set_slots(row: Row, text: str) -> None:
    columns = [column for slot in SLOTS for column in slot]
    for column, cell in zip(columns, [*text.split(","), "", "", ""], strict=False):
        row[column] = cell


def dated(row: Row) -> list[Constraint]:
    """Primavera ignores a constraint that has no date."""
    for kind in (row[column] for column, _ in SLOTS):
        if kind and kind not in _KINDS:
            raise row.fault(f"the constraint {quote(kind)} is not known")
    given = ((row[kind], row.time(date)) for kind, date in SLOTS if row[kind] not in ("", AS_LATE))
    return [Constraint(kind, date) for kind, date in given if date]


def is_as_late(row: Row) -> bool:
    return any(row[kind] == AS_LATE for kind, _ in SLOTS)


def held(constraints: Iterable[Constraint], hold: Constraint) -> str:
    """The slots with a hold in the first. Only a latest date may stand beside it."""
    latest = [Constraint(NOT_AFTER[k], date) for k, date in constraints if k in NOT_AFTER]
    return ",".join(f"{kind},{time_text(date)}" for kind, date in [hold, *latest[:1]])
