"""What a column's title may mean, and the unit that it states."""

import re
from functools import lru_cache
from typing import NamedTuple

from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.lengths import time_unit
from deap_vega.formats.tables.cells.numbers import names_currency

# The columns that a table can have several of, and those that options side by side repeat.
_SERIES = ("predecessors", "successors", "link type", "lag", "resources")
REPEATABLE = (*_SERIES, "label", "computed date", "other links")
OPTION_COLUMNS = ("duration", "cost", "fixed cost")
# What a cost is if its title says "per day" or the like.
_PER_TIME = {
    "cost": "running cost",
    "fixed cost": "running cost",
    "variable cost": "running cost",
    "crash cost": "cost slope",
    "extra crash cost": "cost slope",
}
# What "Normal" and "Crash" are if a currency follows them.
_IN_MONEY = {"duration": "fixed cost", "crash duration": "crash cost"}
_LOOSE = 100  # added to the rank of a title that is known only once words are taken out of it
_NOTE = re.compile(r"(?i)^#.|\b(?:notes?|comments?|remarks?|info)\b|备注|说明")
_UNIT = re.compile(r"(.+?)(?:[(\[（]([^(\[（]*)[)\]）]\W*|(?: in |/| ?(?=[€$£¥]))(.+))")
_SCALES = {
    1_000_000: r"million|[€$£] ?m\b|\bm ?(?:[€$£]|eur|usd)|000[ ,.']?000|百万",
    10_000: "万",
    1_000: r"000|thousand|\b[kt] ?(?:[€$£]|eur|usd)|[€$£] ?k\b|^k$|千",
    100_000: r"lakh",
}


class Match(NamedTuple):
    meaning: str
    rank: int
    weak: bool
    number: int | None = None  # the 2 of "Duration 2"


def split_unit(title: str) -> tuple[str, str]:
    """`Duration (days)` and `Duration in days` as `Duration` and `days`."""
    title = " ".join(title[:200].split())
    if (per := re.fullmatch(r"(?i)(.+?) per ([^(\[]+).*", title)) and time_unit(per[2]):
        return per[1], per[2]
    match = _UNIT.fullmatch(title)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (title, "")


def title_unit(title: str) -> str | None:
    """The unit of time in a title. Short words count only where a unit belongs."""
    bare, stated = split_unit(title)
    if unit := time_unit(stated) if len(stated) > 1 else None:
        return unit
    apart = [w for w in vocabulary.words_of(stated) if len(w) > 1 or w in "dhwj" or w > "z"]
    within = [w for w in vocabulary.words_of(bare) if len(w) > 3 or w in ("day", "hr", "hrs")]
    return next(filter(None, map(time_unit, (*apart, *within))), None)


@lru_cache(maxsize=256)
def title_scale(title: str) -> int:
    """1,000 for prices under a title like `Cost ($000)`."""
    stated = split_unit(title)[1].lower()
    return next((scale for scale, words in _SCALES.items() if re.search(words, stated)), 1)


def says_note(title: str) -> bool:
    return bool(_NOTE.search(title))


@lru_cache(maxsize=4096)
def matches(section: str, title: str) -> tuple[Match, ...]:
    """By the whole title, or else without its unit, or else by the words that count."""
    bare, unit = split_unit(title)
    found = (
        [Match(*entry) for entry in vocabulary.entries(section, title)]
        or (_loosely(section, title) if "(" in title and not title_unit(title) else [])
        or [Match(*entry) for entry in vocabulary.entries(section, bare)]
        or _loosely(section, bare)
    )
    if vocabulary.says(bare, "time or cost") and names_currency(unit):
        found = [
            m._replace(meaning=_IN_MONEY[m.meaning], weak=False)
            for m in found
            if m.meaning in _IN_MONEY
        ]
    if "/" in title and bare != title and not title_unit(title):  # a price for each ton, say
        found = [m for m in found if not m.weak or vocabulary.entries(section, title)]
    if section == "activities" and title_unit(title):
        found = [m._replace(meaning=_PER_TIME.get(m.meaning, m.meaning)) for m in found]
    return tuple(found)


def _loosely(section: str, title: str) -> list[Match]:
    """In any order, in the plural, with a number, or with words such as "activity" thrown in."""
    every = vocabulary.words_of(title)
    numbers = [int(word) for word in every if word.isdecimal()]
    if len(every) > 7 or len(numbers) > 1 or (numbers and not 0 < numbers[0] < 100):
        return []
    words = [w for w in every if not w.isdecimal() and not vocabulary.says(w, "filler")]
    timeless = [w for w in words if len(w) < 3 or not time_unit(w)]
    for some in (words, timeless, [word.removesuffix("s") for word in timeless]):
        if found := vocabulary.entries_in_any_order(section, some) if some else []:
            return [
                Match(e.meaning, e.rank + _LOOSE, e.weak, numbers[0] if numbers else None)
                for e in found
                if not numbers or e.meaning in (*_SERIES, *OPTION_COLUMNS, "ignore")
            ]
    return []
