"""Which code page a CSV file is in, when it is not Unicode.

A table has too few accented letters for statistical detection: charset-normalizer takes French
for Czech and Polish for Western. So each code page is tried, and counts only if it spells words
of one language. Where that leaves no single reading, the user is asked.
"""

import re
from collections.abc import Callable
from functools import partial

from deap_vega.formats.files import quote
from deap_vega.model import InputError

_WESTERN = (
    *("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù"),
    *("æøåé", "åäöé", "áéèëíïóöü", "àçéèíïòóúü"),
)
_CENTRAL = (*("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),)
_CYRILLIC = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ",)
_GREEK = ("αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ",)
_SIGNS = set("€£¥¢°²³½¼¾§©®™±×÷·•…–—‘’‚“”„«»¡¿ºª№´µØ\xa0")
_VOWELS = set("aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœąęěůőűăı")
_MISPLACED_SIGN = re.compile(r"[^\W\d][€£¥¢§©®™±÷‚“”„«»¡¿‘][^\W\d]|[²³½¼¾ºª][a-z]")
_WORD = re.compile(r"[^\W\d_²³½¼¾ºªµ]+")


def _alphabetic(alphabets: tuple[str, ...], text: str, *, latin: bool = True) -> bool:
    letters = {c.lower() for c in set(text) - _SIGNS if not c.isascii()}
    if _MISPLACED_SIGN.search(text) or not any(letters <= set(a) for a in alphabets):
        return False
    words = {word for word in _WORD.findall(text) if not word.isascii()} - _SIGNS
    if not latin and not any(len(word) > 2 for word in words):
        return False
    return all(_cased(word) and (_latin(word) if latin else _not_latin(word)) for word in words)


def _cased(word: str) -> bool:
    """Whether no accented capital stands amid small letters."""
    return word.replace("ß", "").isupper() or all(c.isascii() or c.islower() for c in word[1:])


def _latin(word: str) -> bool:
    return bool(_VOWELS & set(word.lower())) and (len(word) < 3 or any(map(str.isascii, word)))


def _not_latin(word: str) -> bool:
    return not re.search(r"[a-z]|ς.|..σ$|^[ьъы]|[άέήίόύώ].*[άέήίόύώ]", word)


def _east_asian(encoding: str, first: int, last: int, text: str) -> bool:
    """Whether nearly all characters are everyday ones, whose codes begin `first` to `last`."""
    runs = re.findall(r"[^\x00-\x7f]+", text)
    codes = [c.encode(encoding, "replace") for c in set("".join(runs)) if c.isalpha()]
    common = sum(len(code) == 2 and first <= code[0] <= last for code in codes)
    return common >= max(2, 0.9 * len(codes)) and any(len(run) > 1 for run in runs)


def _big5(text: str) -> bool:
    """Two in five Big5 codes end in an ASCII byte. With none, this is GBK or Korean misread."""
    low = any(c.encode("cp950", "replace")[-1] < 0x80 for c in set(text) if not c.isascii())
    return low and _east_asian("cp950", 0xA4, 0xC6, text)


_Tests = dict[str, Callable[[str], bool]]
_WINDOWS: _Tests = {
    "cp1252": partial(_alphabetic, _WESTERN),
    "cp1250": partial(_alphabetic, _CENTRAL),
    "cp1254": partial(_alphabetic, ("çğıöşüâi̇",)),
    "cp1251": partial(_alphabetic, _CYRILLIC, latin=False),
    "cp1253": partial(_alphabetic, _GREEK, latin=False),
    "gbk": partial(_east_asian, "gbk", 0xB0, 0xD7),
    "cp950": _big5,
    "cp932": partial(_east_asian, "cp932", 0x81, 0x98),
    "cp949": partial(_east_asian, "cp949", 0xB0, 0xC8),
}
# Excel's "CSV (Macintosh)" and "CSV (MS-DOS)". They turn Windows' punctuation into letters, so
# they are tried only when nothing else fits.
_RARE: _Tests = {name: partial(_alphabetic, _WESTERN) for name in ("mac_roman", "cp850")}


def find_encoding(data: bytes, likely: str | None = None) -> str:
    """`likely` settles a doubt, if the data can be read that way."""
    try:
        data.decode()
    except UnicodeDecodeError as error:
        start = error.start
    else:
        return "utf-8"
    sample = data[data.rfind(b"\n", 0, start) + 1 :][:200_000]
    if len(sample) == 200_000:
        sample = sample.rpartition(b"\n")[0] or sample
    # Sound UTF-8 before the bad byte means a damaged or mixed file, not a code page.
    mixed = len(re.findall(rb"[\xc2-\xf4][\x80-\xbf]", data[: start + 1][:200_000])) > 3
    readings = {} if mixed else _readings(sample, _WINDOWS) or _readings(sample, _RARE)
    if len(readings) == 1:
        return next(iter(readings.values()))
    if likely and not mixed and _readings(sample, {likely: bool}):
        return likely
    line = data.count(b"\n", 0, start) + 1
    raise InputError(
        f"line {line}: the text is not UTF-8, and its code page is "
        + (f"ambiguous ({_differences(readings)})" if readings else "not clear")
        + '; save the file as "CSV UTF-8", or name the code page with --encoding'
    )


def _readings(data: bytes, tests: _Tests) -> dict[str, str]:
    """Each distinct text that makes sense, with an encoding that gives it."""
    readings: dict[str, str] = {}
    for encoding, sensible in tests.items():
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if sensible(text):
            readings.setdefault(text, encoding)
    return readings


def _differences(readings: dict[str, str]) -> str:
    words = {encoding: re.findall(r'[^\s,;"]+', text) for text, encoding in readings.items()}
    same = set.intersection(*map(set, words.values()))
    return " or ".join(
        f"{quote(next((w for w in own if w not in same), ''))} in {encoding}"
        for encoding, own in words.items()
    )
