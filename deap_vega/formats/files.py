"""A file's bytes and text, within the size limit."""

import codecs
import os
import time
from contextlib import suppress
from pathlib import Path

from deap_vega.formats.limits import MAX_FILE_BYTES, MAX_LINES
from deap_vega.model import InputError

_DRAFT = ".deap-vega-{}.tmp"
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError("this is a folder, not a file")
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file size is above the limit of {MAX_FILE_BYTES:,} bytes")
    if not data:
        raise InputError("the file is empty")
    return data


def write_whole(path: Path, data: bytes) -> None:
    """Write all of a file or none of it, so that a full disk does not cost the older one."""
    draft = path.with_name(_DRAFT.format(os.getpid()))
    try:
        draft.write_bytes(data)
        with draft.open("r+b") as file:
            os.fsync(file.fileno())  # or a power cut can leave the new name on an empty file
        _rename(draft, path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from None


def _rename(draft: Path, path: Path) -> None:
    """On Windows, a virus scanner or an indexer holds a new file for a moment."""
    for pause in (0.01, 0.05, 0.2):
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def discard_drafts(folder: Path) -> None:
    """Remove what `write_whole` left behind in processes that were killed."""
    for draft in folder.glob(_DRAFT.format("*")):
        draft.unlink(missing_ok=True)


def read_text(path: Path, unmarked: str = "utf-8") -> str:
    data = read_bytes(path)
    return decode(data, marked_encoding(data) or unmarked)


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 3 and odd.count(0) > 4 * even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 3 and even.count(0) > 4 * odd.count(0):
        return "utf-16-be"
    return None


def exact_encoding(data: bytes) -> str | None:
    """A marked encoding that keeps the mark as a character, so that it is written back."""
    marked = marked_encoding(data)
    if marked in ("utf-16", "utf-32"):
        return marked + ("-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be")
    return marked


def decode(data: bytes, encoding: str) -> str:
    """Text with plain line ends, and without a byte-order or DOS end-of-file mark."""
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: this is not {encoding} text; save it as UTF-8") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    if "\0" in text:
        raise InputError("this is not a text file")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise InputError(f"the file is above the limit of {MAX_LINES:,} lines")
    return text


def project_name(path: Path) -> str:
    """The file's stem, as text that can be saved even if the file's name is not Unicode."""
    return path.stem.encode(errors="replace").decode()


def quote(value: object) -> str:
    """A value for a message, cut short if it is long."""
    words = str(value)
    return f'"{words}"' if len(words) <= 60 else f'"{words[:57]}..."'
