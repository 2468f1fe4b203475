"""A note, kept in a task's spare text field, of the values that a schedule replaced."""

import re
from collections.abc import Mapping
from typing import NamedTuple

TITLE = "deap-vega"
_HEAD = f"{TITLE} 1"  # with the note's version
_ENTRY = re.compile(r"; ([\w-]+): ([^;>]*)>([^;>]*)")


class Change(NamedTuple):
    """A field's text. Empty means that it is absent."""

    old: str
    new: str


def note(changes: Mapping[str, Change]) -> str:
    return _HEAD + "".join(f"; {field}: {old}>{new}" for field, (old, new) in changes.items())


def changes_in(text: str) -> dict[str, Change] | None:
    """None unless the text is such a note.

    Undo a change only while the field still has its new value: otherwise the planner has set it.
    """
    if text.partition(";")[0] != _HEAD:
        return None
    return {field: Change(old, new) for field, old, new in _ENTRY.findall(text)}
