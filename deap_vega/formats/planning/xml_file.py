"""An XML file as a tree that can be edited in place, so that every other byte survives.

Expat parses it. Document types, and with them all entities, are refused.
"""

import re
from collections.abc import Iterator, Mapping
from xml.parsers import expat

from deap_vega.formats.files import exact_encoding
from deap_vega.formats.garbage import without_collecting
from deap_vega.formats.limits import MAX_XML_DEPTH, MAX_XML_ELEMENTS
from deap_vega.model import InputError

_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,200}?encoding\s*=\s*[\"']([\w.:-]{1,40})")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')""")
_START_TAG = re.compile(rb"<([^\s/>]+)((?:%s)*+)\s*(?P<empty>/?)>" % _ATTRIBUTE.pattern)
_ESCAPES = str.maketrans({letter: f"&#{ord(letter)};" for letter in "&<>\"'\t\n\r"})
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ENDS_EARLY = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")


class Element:
    """`tag` has no namespace prefix. `begin` and `close` are where its two tags start."""

    __slots__ = ("attributes", "begin", "children", "close", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], begin: int) -> None:
        self.tag, self.attributes, self.begin, self.close = tag, attributes, begin, begin
        self.children: list[Element] = []
        self.text = ""

    def find(self, tag: str) -> "Element | None":
        return next((child for child in self.children if child.tag == tag), None)

    def all(self, *path: str) -> Iterator["Element"]:
        """The elements at a path of tags below this one: `all("Tasks", "Task")`."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)


class XmlFile:
    """Edits do not show in the tree: `edited` applies them all to the file's own bytes."""

    def __init__(self, data: bytes) -> None:
        self._encoding = _encoding(data)
        try:
            text = data.decode(self._encoding)
            body = text.lstrip("\ufeff \t\r\n")
            self._lead, self._data = text[: len(text) - len(body)], body.encode()
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            cause = f"this is not {self._encoding} text, or it is cut short"
            raise InputError(f"line {line}: {cause}") from None
        except (LookupError, ValueError):
            raise InputError(f"{self._encoding!r} is not a known text encoding") from None
        self.root = _parse(self._data)
        self._edits: dict[tuple[int, int], bytes] = {}
        self._appended: dict[Element, bytes] = {}

    @property
    def prefix(self) -> str:
        """Of the root's tag, such as "ms:", which added elements need too."""
        return self._start_tag(self.root)[1].decode().removesuffix(self.root.tag)

    def line(self, element: Element) -> int:
        return self._lead.count("\n") + self._data.count(b"\n", 0, element.begin) + 1

    def set_text(self, element: Element, text: str) -> None:
        if text == element.text:
            return
        tag = self._start_tag(element)
        if tag["empty"]:
            self._appended[element] = escape(text).encode()
        else:
            self._edits[tag.end(), element.close] = escape(text).encode()

    def set_attribute(self, element: Element, name: str, value: str | None) -> None:
        """Change it, add it after the others, or with None remove it."""
        if value == element.attributes.get(name):
            return
        tag, new = self._start_tag(element), escape(value or "").encode()
        for found in _ATTRIBUTE.finditer(self._data, *tag.span(2)):
            if found[1] == name.encode():
                place = found.span() if value is None else (found.start(2) + 1, found.end() - 1)
                self._edits[place] = new
                return
        self._insert(tag.end(2), b' %s="%s"' % (name.encode(), new))

    def insert_after(self, sibling: Element, markup: str) -> None:
        self._insert(self._end(sibling), self._indent(sibling) + markup.encode())

    def insert_before(self, sibling: Element, markup: str) -> None:
        indent = self._indent(sibling)
        self._insert(sibling.begin - len(indent), indent + markup.encode())

    def append(self, parent: Element, markup: str) -> None:
        if parent.children:
            self.insert_after(parent.children[-1], markup)
        else:
            self._appended[parent] = self._appended.get(parent, b"") + markup.encode()

    def remove(self, element: Element) -> None:
        """With the white space before it, which undoes an insertion."""
        self._edits[element.begin - len(self._indent(element)), self._end(element)] = b""

    def edited(self) -> bytes:
        edits = dict(self._edits)
        for element, content in self._appended.items():
            tag = self._start_tag(element)
            if tag["empty"]:
                edits[tag.start("empty"), tag.end()] = b">%s</%s>" % (content, tag[1])
            else:
                edits[element.close, element.close] = content
        pieces, position = [], 0
        for (begin, end), new in sorted(edits.items()):
            if begin >= position:  # otherwise it lies within something that was removed
                pieces += [self._data[position:begin], new]
                position = end
        text = self._lead + b"".join([*pieces, self._data[position:]]).decode()
        return text.encode(self._encoding, "xmlcharrefreplace")

    def _insert(self, position: int, new: bytes) -> None:
        self._edits[position, position] = self._edits.get((position, position), b"") + new

    def _start_tag(self, element: Element) -> re.Match[bytes]:
        tag = _START_TAG.match(self._data, element.begin)
        assert tag is not None
        return tag

    def _end(self, element: Element) -> int:
        tag = self._start_tag(element)
        return tag.end() if tag["empty"] else self._data.index(b">", element.close) + 1

    def _indent(self, element: Element) -> bytes:
        before = self._data[max(element.begin - 200, 0) : element.begin]
        return before[len(before.rstrip()) :]


def escape(text: str) -> str:
    """Safe as content and as an attribute's value. What XML cannot hold becomes a space."""
    return _FORBIDDEN.sub(" ", text).translate(_ESCAPES)


def markup(tag: str, content: str = "", attributes: Mapping[str, str] | None = None) -> str:
    """An element around `content`, which is markup already."""
    pairs = "".join(f' {name}="{escape(value)}"' for name, value in (attributes or {}).items())
    return f"<{tag}{pairs}>{content}</{tag}>" if content else f"<{tag}{pairs}/>"


def _encoding(data: bytes) -> str:
    found = _DECLARED.match(data)
    declared = found[1].decode().lower() if found else "utf-8"
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    return exact_encoding(data) or ("utf-8" if declared.startswith("utf") else declared)


@without_collecting()
def _parse(data: bytes) -> Element:
    parser, top = expat.ParserCreate("utf-8"), Element("", {}, 0)
    stack, count = [top], 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if (count := count + 1) > MAX_XML_ELEMENTS or len(stack) > MAX_XML_DEPTH:
            raise InputError(
                f"the XML is above the limit of {MAX_XML_ELEMENTS:,} elements, "
                f"nested {MAX_XML_DEPTH} deep"
            )
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentByteIndex)
        stack[-1].children.append(element)
        stack.append(element)

    def end(_: str) -> None:
        stack.pop().close = parser.CurrentByteIndex

    def letters(text: str) -> None:
        if not stack[-1].children:
            stack[-1].text += text

    def refuse(*_: object) -> None:
        raise InputError("XML with a document type (DOCTYPE) or entities is not read")

    parser.buffer_text, parser.buffer_size = True, 1 << 20
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = letters, refuse
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if not top.children:
            raise InputError("this is not an XML file") from None
        if cause in _ENDS_EARLY:
            raise InputError(f"the file is cut short at line {error.lineno}") from None
        raise InputError(f"line {error.lineno}: the XML is damaged: {cause}") from None
    return top.children[0]
