"""Lists of links, as the planning tools spell them.

MS Project writes `12SS+2 days`, Primavera `A10: SS 2`, GanttProject `3-SS=P2D`, and ProTrack
`SS12+2d` for a successor. Our own `A SS+2 [Night]` counts the lag in a calendar.
"""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.lengths import time_unit
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.words import (
    QUOTED,
    as_id,
    in_quotes,
    means_nothing,
    split_quoted,
)
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model import InputError

_ITEM = re.compile(rf"(?:{QUOTED}|\([^()\n]{{0,40}}\)|[^,;\n，；、])++")
_LENGTH = r"(?:[\d.,]|[Pp][-\dTt])[^-+()\[\]]{0,30}?"
_CALENDAR = r"(?: ?\[(?P<calendar>[^\[\]]+)\])?"
# What follows a link's type, and a lag with no type. There a minus needs a space before it,
# since A-1 may be a mistyped id.
_AFTER_KIND = re.compile(rf"\)?[ ,:=>(]*(?P<lag>[-+−–]? ?{_LENGTH})?[)\]]?{_CALENDAR}")
_LAG_ALONE = re.compile(rf"(?P<lag>(?:\+|(?<=[ (])[-−–]) ?{_LENGTH})\)?{_CALENDAR}$")
_LETTERS = re.compile(r"(?=([A-Za-z]{2})(?:[^A-Za-z]|$))")
_KIND_FIRST = re.compile(r"([FS]{2})(\d+)(.*)")
_DECIMAL_COMMA = re.compile(r"(?<=[^\W\d]{2})( ?[-+] ?\d+),(\d+ ?)([^\W\d]*)")
ABSENT = 'is not the id of an activity, or a link like "A SS+2" to one'
_LONGEST_ENDING = 100
_AS_TEXT = "format the cell as text and retype it, with ; between ids"


class Written(NamedTuple):
    """A link as it stands in a cell. What the cell does not say is empty."""

    id: str
    kind: str = ""
    lag: str = ""
    calendar: str = ""

    def __str__(self) -> str:
        calendar = f" [{self.calendar}]" if self.calendar else ""
        return self.id + (f" {self.kind}{self.lag}{calendar}" if self.kind else "")


def parse_links(value: Value, ids: Names) -> tuple[list[Written], list[str]]:
    """The links that can be read, and a fault for each of the others."""
    text = value if isinstance(value, str) else as_id(value)
    _check_decimal(text, ids, is_number=isinstance(value, Decimal))
    if text in ids and text.isalnum():
        return [Written(text)], []
    links: list[Written] = []
    faults: list[str] = []
    items = _items(text, ids)
    for item in items:
        try:
            links += _item(item, ids)
        except InputError as error:
            faults += error.faults
    if len(items) > 1 and '"' not in text:
        if faults and (one := ids.find(text)):
            return [Written(one)], []
        if text in ids:
            raise InputError(
                f"{quote(text)} is an id, and also a list; put quotation marks around each id"
            )
    if len(links) == 2 and links[0] == links[1] and re.fullmatch(r"\d+,\d+", text):
        faults.append(f"{quote(text)} may have lost a final 0 as a number; {_AS_TEXT}")
    return links, faults


def spell_links(links: Sequence[Written], ids: Names) -> str:
    """The text that `parse_links` reads as these links. Ids are quoted only if they must be."""
    plain = ", ".join(map(str, links))
    with suppress(InputError):
        if plain == plain.strip().strip("\u200b\ufeff") and parse_links(plain, ids) == (
            list(links),
            [],
        ):
            return plain
    return ", ".join(str(link._replace(id=in_quotes(link.id))) for link in links)


def _items(text: str, ids: Names) -> list[str]:
    def point(match: re.Match[str]) -> str:
        decimal = time_unit(match[3]) or (";" in text and not match[3])
        return f"{match[1]}.{match[2]}{match[3]}" if decimal else match[0]

    if "," in text and '"' not in text and text not in ids:
        text = _DECIMAL_COMMA.sub(point, text)
    if text[:1] + text[-1:] in ("[]", "{}") and text not in ids:  # a list as programs print it
        text = text[1:-1].replace("'", "")
    return [item.strip() for item in _ITEM.findall(text) if item.strip()]


def _check_decimal(text: str, ids: Names, is_number: bool) -> None:
    if "." not in text or not (match := re.fullmatch(r"(\d+)\.(\d+)", text)):
        return
    first, second = match.groups()
    seconds = [second + zeros for zeros in ("", "0", "00") if second + zeros in ids]
    listed = first in ids and bool(seconds) and second != "0"
    if (is_number and listed) or (text not in ids and (is_number or listed)):
        raise InputError(
            f'{text} may be the list "{first},{(seconds or [second])[0]}", which the '
            f"spreadsheet turned into a number; {_AS_TEXT}"
        )
    if is_number and f"{text}0" in ids:
        raise InputError(f"the number {text} may be the id {text} or {text}0; {_AS_TEXT}")


def _item(item: str, ids: Names) -> list[Written]:
    if item in ids and item[0] != '"':
        return [Written(item)]
    if item not in ids and means_nothing(item):
        return []
    if link := _link(item, ids):
        return [link]
    if len(same := ids.candidates(item)) > 1:
        raise InputError(f"{quote(item)} could be any of {', '.join(same[:5])}; write its id")
    if vocabulary.says(item.removesuffix(".0"), "no link"):
        return []
    words = re.split(r"[\s&/|]+|\+(?=[A-Za-z])", item)
    words = [w for w in words if w in ids or (w and not vocabulary.says(w, "and"))]
    if item.isalpha() and len(ids.own) < 100 and all(len(id) == 1 for id in ids.own):
        words = list(item) if all(letter in ids for letter in item) else words  # as in BCD
    links = [link for word in words if (link := _link(word, ids))]
    if words and len(links) == len(words):
        return links
    raise InputError(f"{quote(item)} {ABSENT}")


def _link(item: str, ids: Names) -> Written | None:
    if (quoted := split_quoted(item)) and quoted[0] in ids:
        rest = _link(f"0 {quoted[1]}".strip(), Names(["0"]))
        if rest:
            return rest._replace(id=quoted[0])
    if item in ids:
        return Written(item)
    text = " ".join(unicodedata.normalize("NFKC", item).split())
    if found := ids.find(text) or ids.find(text.strip("*.#")):
        return Written(found)
    if first := _KIND_FIRST.fullmatch(text):
        return _typed(text, ids) or _typed(f"{first[2]} {first[1]}{first[3]}", ids)
    if link := _typed(text, ids):
        return link
    ending = _LAG_ALONE.search(text, max(1, len(text) - _LONGEST_ENDING))
    if ending and (found := ids.find(text[: ending.start()].rstrip(" ("))):
        return Written(found, "FS", ending["lag"], ending["calendar"] or "")
    return None


def _typed(text: str, ids: Names) -> Written | None:
    """An id may hold the letters of a type itself, so each place is tried, from the end."""
    for letters in reversed([*_LETTERS.finditer(text, max(1, len(text) - _LONGEST_ENDING))]):
        kind = vocabulary.meaning("link types", letters[1])
        if kind and (ending := _AFTER_KIND.fullmatch(text, letters.end(1))):
            head = text[: letters.start()].rstrip()
            # Other languages' types, like DF, would too easily end a word or a list of letters.
            apart = letters[1].upper() == kind or not text[letters.start() - 1].isalpha()
            if apart and (found := ids.find(head) or ids.find(head.rstrip(" :-([*"))):
                return Written(found, kind, ending["lag"] or "", ending["calendar"] or "")
    return None
