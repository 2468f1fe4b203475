"""The zip archive of XML parts that .xlsx and .ods files are, read within the limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers import expat

from deap_vega.formats.limits import MAX_UNPACKED_BYTES, MAX_XML_DEPTH, MAX_XML_ELEMENTS
from deap_vega.model import InputError

Attributes = dict[str, str]
Element = tuple[str, Attributes, str, str, Attributes]  # tag, attributes, text, parent's two

_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, TypeError, ArithmeticError),
)


@contextmanager
def damage_named(cause: str, *more: type[Exception]) -> Iterator[None]:
    damage: tuple[type[Exception], ...] = (*_DAMAGE, *more)
    try:
        yield
    except InputError:
        raise
    except damage as error:
        raise InputError(f"{cause} ({error!s:.80})") from None


class Archive:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._elements_read = self._bytes_read = 0
        # zipfile reads no more of a deflated part than its stated size, so the sum is a bound.
        parts = self._archive.infolist()
        if any(p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts):
            raise ValueError("unknown compression")
        _check_unpacked(sum(part.file_size for part in parts))

    def elements(self, part: str) -> Iterator[Element]:
        """Each XML element as it ends. No tree is built, so memory stays small."""
        ended: list[Element] = []
        stack: list[tuple[str, Attributes, list[str]]] = [("", {}, [])]

        def start(tag: str, attributes: Attributes) -> None:
            stack.append((tag.rpartition(":")[2], attributes, []))
            if len(stack) > MAX_XML_DEPTH:
                raise InputError(f"the XML nesting is above the limit of {MAX_XML_DEPTH} levels")

        def end(_: str) -> None:
            tag, attributes, text = stack.pop()
            ended.append((tag, attributes, "".join(text), stack[-1][0], stack[-1][1]))

        def refuse(*_: object) -> None:
            raise ValueError("it declares XML entities")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = lambda text: stack[-1][2].append(text)
        parser.StartDoctypeDeclHandler = refuse
        with self._archive.open(part) as source:
            read = 0
            while True:
                chunk = source.read(1 << 18)
                parser.Parse(chunk, not chunk)
                read += len(chunk)
                if read - parser.CurrentByteIndex > 1 << 20:  # expat would rescan it for ever
                    raise ValueError("an XML tag does not end")
                self._count(len(ended), len(chunk))
                yield from ended
                ended.clear()
                if not chunk:
                    return

    def _count(self, elements: int, size: int) -> None:
        # Many sheets can refer to one part, so the sizes in the archive do not bound the work.
        self._bytes_read += size
        _check_unpacked(self._bytes_read // 2)  # a sheet may be looked at before it is read
        self._elements_read += elements
        if self._elements_read > MAX_XML_ELEMENTS:
            raise InputError(
                f"the workbook is above the limit of {MAX_XML_ELEMENTS:,} XML elements"
            )


def _check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the unpacked workbook is above the limit of {MAX_UNPACKED_BYTES:,} bytes"
        )
