"""Text in cells: how names are compared, and how awkward ones survive a round trip."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from difflib import get_close_matches

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.grids.grid import Unreadable, Value
from deap_vega.model import InputError
from deap_vega.model.work_calendar import as_day

QUOTED = r'"(?:[^"]|"")*+"'
_LONGEST_NOTHING = 8  # letters, which spares most cells the look-up
_TOTAL = re.compile(
    r"(?i)(?:(?:grand |sub-? ?|project )?totals?"
    r"(?: (?:project )?\(?(?:duration|time|costs?|hours|days|weeks)\)?)?"
    r"|project duration|sum|summe|gesamt(?:dauer)?|合计|总计|总工期):?"
)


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
    short = isinstance(value, str) and len(value) <= _LONGEST_NOTHING and not value[:1].isdigit()
    return short and vocabulary.says(value, "nothing")


def as_flag(value: Value) -> bool:
    for word in ("yes", "no"):
        if vocabulary.says(as_text(value), word):
            return word == "yes"
    raise InputError(f"{quote(value)} is neither yes nor no")


def as_choice(section: str, value: Value) -> str:
    """The meaning of a cell that holds one of the words in a section of the vocabulary."""
    if (found := vocabulary.meaning(section, as_text(value))) is None:
        raise InputError(f"{quote(value)} is none of {', '.join(vocabulary.meanings(section))}")
    return found


def means_total(value: Value | None) -> bool:
    return isinstance(value, str) and bool(_TOTAL.fullmatch(value))


def as_text(value: Value) -> str:
    if isinstance(value, Unreadable):
        raise InputError(value.cause)
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date):
        return as_day(value).isoformat()
    return value[1:-1] if value[0] == value[-1] == '"' and _fragile(value) else value


def as_id(value: Value) -> str:
    if isinstance(value, date):
        cure = "format the cell as text and retype it"
        raise InputError(f"the spreadsheet made this the date {as_day(value)}; {cure}")
    return as_text(value)


def protect(text: str) -> str:
    """The cell from which `as_text` gives `text` back: in quotes, if it would be tidied away."""
    return f'"{text}"' if _fragile(text) else text


def _fragile(text: str) -> bool:
    core = text.strip('"')
    return core != core.strip().strip("\u200b\ufeff") or means_total(core)


def in_quotes(text: str) -> str:
    """How a name stands in a list, where it could be mistaken for anything else."""
    return '"' + text.replace('"', '""') + '"'


def split_quoted(item: str) -> tuple[str, str] | None:
    """The name that `in_quotes` wrote at the start of an item, and what follows it."""
    match = re.match(QUOTED, item)
    return (match[0][1:-1].replace('""', '"'), item[match.end() :].strip()) if match else None
