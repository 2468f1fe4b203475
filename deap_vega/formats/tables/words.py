"""Text in cells: how names are compared, and how awkward ones survive a round trip."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from difflib import get_close_matches

from deap_vega.formats.tables.grid import Unreadable, Value
from deap_vega.model import InputError

_NOTHING = frozenset(("-", "--", "–", "—", "none", "n/a", "na", "null", "无"))
_TOTAL = re.compile(r"(?i)(?:grand |sub-? ?)?totals?:?|sum|summe|gesamt|合计|总计")


def fold(text: str) -> str:
    """Text without its differences of case, width and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def key(text: str) -> str:
    """The letters and digits alone, so that `Fixed_Cost` is `fixed cost`."""
    return re.sub(r"[\W_]+", "", fold(text))


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice of which `word` looks like a misspelling."""
    keys = {key(choice)[:60]: choice for choice in choices}
    matches = get_close_matches(key(word)[:60], keys, n=1, cutoff=0.8)
    return keys[matches[0]] if matches and matches[0] else None


def means_nothing(value: Value) -> bool:
    return isinstance(value, str) and value.lower() in _NOTHING


def means_total(value: Value | None) -> bool:
    return isinstance(value, str) and bool(_TOTAL.fullmatch(value))


def as_text(value: Value) -> str:
    if isinstance(value, Unreadable):
        raise InputError(value.cause)
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date):
        return value.isoformat()
    return value[1:-1] if value[0] == value[-1] == '"' and _fragile(value) else value


def as_id(value: Value) -> str:
    if isinstance(value, date):
        raise InputError(
            f"the spreadsheet made this the date {value}; format the cell as text and retype it"
        )
    return as_text(value)


def protect(text: str) -> str:
    """The cell from which `as_text` gives `text` back: in quotes, if it would be tidied away."""
    return f'"{text}"' if _fragile(text) else text


def _fragile(text: str) -> bool:
    core = text.strip('"')
    return core != core.strip().strip("\u200b\ufeff") or means_total(core)
