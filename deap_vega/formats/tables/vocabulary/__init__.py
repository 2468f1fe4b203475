"""The words that tables use, kept as data in the TOML files beside this one.

A section lists, for each meaning, the words that say it, the likeliest first. A meaning's own
name always says it. A title that ends in `?` counts only if the cells below it fit the meaning,
and no better title has it. Case, accents, spaces and punctuation never matter.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

_FILES = ("english", "primavera", "german", "french", "spanish", "portuguese", "chinese")


class Entry(NamedTuple):
    meaning: str
    rank: int  # 0 is the meaning's own name
    weak: bool


def words_of(text: str) -> list[str]:
    """The runs of letters, and those of digits, without case or accents."""
    letters = unicodedata.normalize("NFKD", text[:200].casefold())
    return re.findall(r"\d+|[^\W\d_]+", re.sub("[\u0300-\u036f]", "", letters))


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return "".join(words_of(text)) or text.strip()


def entries(section: str, text: str) -> list[Entry]:
    return _index(section).get(_key(text), [])


def entries_in_any_order(section: str, words: list[str]) -> list[Entry]:
    return _unordered_index(section).get(tuple(sorted(words)), [])


def meaning(section: str, value: object) -> str | None:
    """What a cell says, if it is one of a section's words."""
    found = entries(section, value) if isinstance(value, str) else []
    return found[0].meaning if found else None


def says(value: object, word: str) -> bool:
    """Whether a cell is a way to say one of the plain `[words]`, such as "yes"."""
    return isinstance(value, str) and any(e.meaning == word for e in entries("words", value))


def code_page(head: bytes) -> str | None:
    """That of the language whose titles the start of a CSV file has."""
    for file in (file for file in _files() if "windows" in file):
        encoding = file["windows"]["code page"]
        cells = set(map(_key, re.split(r"[,;\t|\r\n]", head.decode(encoding, "replace"))))
        titles = ",".join([*file["activities"].values(), *file["resources"].values()])
        if len(cells.intersection(map(_key, titles.split(",")))) > 1:
            return encoding
    return None


def meanings(section: str) -> list[str]:
    return list(_files()[0].get(section, {}))


@cache
def _files() -> list[dict[str, dict[str, str]]]:
    paths = (Path(__file__).with_name(f"{name}.toml") for name in _FILES)
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def _listed(section: str) -> Iterator[tuple[str, Entry]]:
    for file in _files():
        for name, text in file.get(section, {}).items():
            words = [word.strip() for word in text.split(",") if word.strip()]
            for rank, word in enumerate([name + "?" * (f"{name}?" in words), *words]):
                if (rank == 0 and file is _files()[0]) or (rank and word != f"{name}?"):
                    yield word.removesuffix("?"), Entry(name, rank, word.endswith("?"))


@cache
def _index(section: str) -> dict[str, list[Entry]]:
    index: dict[str, list[Entry]] = {}
    for word, entry in _listed(section):
        index.setdefault(_key(word), []).append(entry)
    return index


@cache
def _unordered_index(section: str) -> dict[tuple[str, ...], list[Entry]]:
    index: dict[tuple[str, ...], list[Entry]] = {}
    for word, entry in _listed(section):
        index.setdefault(tuple(sorted(words_of(word))), []).append(entry)
    return index
