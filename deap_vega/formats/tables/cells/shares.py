"""Lists of assignments: `Joiner[200%], Helper`, `Sand[5 m³]`, `Travel[$80]` or `2 x Joiner`."""

import re
from fractions import Fraction
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables.cells.lengths import time_unit
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.numbers import RATIO, NumberStyle
from deap_vega.formats.tables.cells.words import QUOTED, as_text, means_nothing, split_quoted
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model import InputError
from deap_vega.model.values import Number

_BRACKETS = r"\[[^\[\]]*\]|\([^()]*\)"
_NUMBER = r"\d[\d.,]*"
_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<name>.+)\[(?P<share>[^\[\]]*)\]",
        rf"(?P<name>.+)\((?P<share>{_NUMBER} ?%?)\)",
        rf"(?P<name>.+?)(?: [x×*] ?| ?[:=×*] ?| (?=[\d.,]+ ?%))(?P<share>{_NUMBER} ?%?)",
        rf"(?P<share>{_NUMBER})(?: ?[x×*] | )(?P<name>\D.*)",
    )
]


class Share(NamedTuple):
    """How much of a resource is assigned."""

    number: Number = 1
    unit: str = ""  # "%", "money", a unit of time, or a material's own label
    per: str | None = None  # a unit of time
    once: bool = False  # ProTrack's mark for a material that is not used up by the hour


def parse_share(value: Value, style: NumberStyle) -> Share:
    text = as_text(value).partition("#")[0].strip()  # ProTrack adds the capacity after a #
    once = bool(re.fullmatch(rf"{_NUMBER}F", text))
    if once or RATIO.fullmatch(text) or re.fullmatch(_NUMBER, text):
        return Share(style.fraction(text.removesuffix("F")), once=once)
    try:
        amount = style.amount(text)
    except InputError:
        if not (labelled := re.fullmatch(rf"({_NUMBER}) [^\W\d][^/]*", text)):
            raise
        return Share(style.fraction(labelled[1]), "material")
    if amount.per and not time_unit(amount.per):
        raise InputError(f"{quote(value)} has no known unit of time after its /")
    if amount.unit == "%":
        return Share(Fraction(amount.number) / 100, "%")
    unit = "money" if amount.currency else amount.unit
    return Share(Fraction(amount.number), unit, time_unit(amount.per))


def parse_shares(value: Value, known: Names, style: NumberStyle) -> list[tuple[str, Share | None]]:
    """Each resource that a cell names, by its known name if it has one, with its share if given."""
    text = value if isinstance(value, str) else as_text(value)
    if '"' not in text and "[" not in text and (name := known.find(text)):
        return [(name, None)]
    bare = re.sub(f"{QUOTED}|{_BRACKETS}", "", text)
    marks = ";；\n" if ";" in bare else ",，、\n"  # so that "Smith, Jo; Lee, Al" is two
    items = (item.strip() for item in re.findall(rf"(?:{QUOTED}|{_BRACKETS}|[^{marks}])++", text))
    return [_item(i, known, style) for i in items if i in known or (i and not means_nothing(i))]


def _item(item: str, known: Names, style: NumberStyle) -> tuple[str, Share | None]:
    if (quoted := split_quoted(item)) and re.fullmatch(r"(?:\[.+\])?", quoted[1]):
        return quoted[0], parse_share(quoted[1][1:-1], style) if quoted[1] else None
    if "[" not in item and (name := known.find(item)):
        return name, None
    if load := re.fullmatch(r"(\d+):(\d+\.\d\d)", item):  # GanttProject's id and percentage
        return known.find(load[1]) or load[1], Share(Fraction(load[2]) / 100, "%")
    for form in _FORMS:
        if (match := form.fullmatch(item[:300])) and match["share"].strip() and item not in known:
            given = match["name"].strip()
            name = known.find(given) or known.find(given.removesuffix("s")) or given
            return name, parse_share(match["share"].strip(), style)
    return item, None
