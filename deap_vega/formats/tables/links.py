"""Predecessors as MS Project spells them: `A, B FS+3, 12SS+2 days`."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from deap_vega.formats.files import quote
from deap_vega.formats.tables.grid import Value
from deap_vega.formats.tables.numbers import NumberStyle, periods
from deap_vega.formats.tables.words import as_id, fold, means_nothing
from deap_vega.model import InputError, Link
from deap_vega.model.values import repeated

_QUOTED = r'"(?:[^"]|"")*+"'
_ITEM = re.compile(rf"(?:{_QUOTED}|[^,;\n，；、])++")
_LAG = r"[-+−–] ?[\d.,][^-+]{0,30}"
# The first needs a type. Without one, a minus needs a space before it: A-1 may be a mistyped id.
_ENDINGS = (
    re.compile(rf"(?i)(?:^| )?\(?(?P<kind>[FS][FS]) ?(?P<lag>{_LAG}?)?\)?$"),
    re.compile(rf"(?P<kind>)(?P<lag>(?=\+|(?<= )[-−–]){_LAG})$"),
)
_AS_TEXT = "format the cell as text and retype it, with ; between ids"


def _loose(id: str) -> str:
    """An id without its case, or the leading zeros that spreadsheets drop."""
    return id.lstrip("0") if id.isdigit() else fold(id)


class Links:
    """Reads and writes the predecessors of a project that has these ids."""

    def __init__(self, ids: Collection[str], unit: str = "days") -> None:
        self._ids, self._unit = set(ids), unit
        self._loose: dict[str, list[str]] = {}
        for id in ids:
            self._loose.setdefault(_loose(id), []).append(id)

    def parse(self, value: Value) -> tuple[tuple[Link, ...], list[str]]:
        """The links that can be read, and a fault for each of the others."""
        text = value if isinstance(value, str) else as_id(value)
        self._check_decimal(text, is_number=isinstance(value, Decimal))
        if means_nothing(text) and text not in self._ids:
            return (), []
        items = [item.strip() for item in _ITEM.findall(text) if item.strip()]
        links: list[Link] = []
        faults: list[str] = []
        for item in items:
            try:
                links += self._item(item)
            except InputError as error:
                faults += error.faults
        if len(items) > 1 and text in self._ids and '"' not in text:
            if not faults:
                raise InputError(
                    f"{quote(text)} is an id, and also a list; put quotation marks around each id"
                )
            return (Link(text),), []
        if re.fullmatch(r"\d+,\d+", text) and repeated(map(str, links)):
            faults.append(f"{quote(text)} may have lost a final 0 as a number; {_AS_TEXT}")
        return tuple(links), faults

    def spell(self, links: Sequence[Link]) -> str:
        """The text that `parse` reads as these links. Ids are quoted only if they must be."""
        plain = ", ".join(map(str, links))
        with suppress(InputError):
            if plain == plain.strip("\u200b\ufeff") and self.parse(plain) == (tuple(links), []):
                return plain
        quoted = ('"' + link.predecessor.replace('"', '""') + '"' for link in links)
        return ", ".join(
            str(replace(k, predecessor=id)) for k, id in zip(links, quoted, strict=True)
        )

    def _check_decimal(self, text: str, is_number: bool) -> None:
        if ";" in text and re.search(r"[FS] ?[-+]\d+,\d", re.sub(_QUOTED, "", text)):
            raise InputError(f"{quote(text)} seems to have a lag that is not a whole number")
        if not (match := re.fullmatch(r"(\d+)\.(\d+)", text)):
            return
        first, second = match.groups()
        seconds = [second + zeros for zeros in ("", "0", "00") if second + zeros in self._ids]
        listed = first in self._ids and bool(seconds)
        if (is_number and listed) or (text not in self._ids and (is_number or listed)):
            raise InputError(
                f'{text} may be the list "{first},{(seconds or [second])[0]}", which the '
                f"spreadsheet turned into a number; {_AS_TEXT}"
            )
        if is_number and f"{text}0" in self._ids:
            raise InputError(f"the number {text} may be the id {text} or {text}0; {_AS_TEXT}")

    def _item(self, item: str) -> list[Link]:
        if link := self._link(item):
            return [link]
        if all(map(self._link, words := item.split())):
            return [link for link in map(self._link, words) if link]
        raise InputError(
            f"the predecessor {quote(item)} is not the id of an activity, "
            'or a link like "A SS+2" to one'
        )

    def _link(self, item: str) -> Link | None:
        if quoted := re.match(_QUOTED, item):
            id, rest = quoted[0][1:-1].replace('""', '"'), item[quoted.end() :].strip()
            ending = _ENDINGS[0].match(rest) or _ENDINGS[1].match(rest)
            if id in self._ids and (ending or not rest):
                return self._typed(id, ending) if ending else Link(id)
        if item in self._ids:
            return Link(item)
        text = " ".join(unicodedata.normalize("NFKC", item).split())
        if found := self._find(text):
            return Link(found)
        for pattern in _ENDINGS:
            ending = pattern.search(text, max(1, len(text) - 40))
            if ending and (found := self._find(text[: ending.start()].strip())):
                return self._typed(found, ending)
        return None

    def _find(self, text: str) -> str | None:
        if text in self._ids:
            return text
        matches = self._loose.get(_loose(text), []) if text else []
        return matches[0] if len(matches) == 1 else None

    def _typed(self, id: str, ending: re.Match[str]) -> Link:
        lag = (ending["lag"] or "0").replace("–", "-")
        try:
            length = periods(NumberStyle().amount(lag), lag, self._unit)
        except InputError as error:
            raise error.within(f"the lag after {quote(id)}") from None
        return Link(id, ending["kind"].upper() or "FS", length)
