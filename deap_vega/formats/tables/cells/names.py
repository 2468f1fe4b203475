"""Finds the activity or the resource that a cell refers to."""

from collections.abc import Callable, Iterable

from deap_vega.formats.tables.cells.words import fold


def loose_id(id: str) -> str:
    """An id without its case, the zeros that spreadsheets drop, or the .0 that they add."""
    digits = id.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdigit() else fold(id)


class Names:
    """Knows things by their own names, loosely where that leaves no doubt, and by aliases."""

    def __init__(
        self,
        names: Iterable[str] = (),
        aliases: Iterable[tuple[str, str]] = (),
        loosen: Callable[[str], str] = loose_id,
    ) -> None:
        """`aliases` are pairs of another name and the thing's own."""
        self.own: dict[str, None] = {}
        self._loosen = loosen
        self._loose: dict[str, list[str]] = {}
        self._aliases: dict[str, list[str]] = {}
        for name in names:
            self.add(name)
        for alias, name in aliases:
            self._aliases.setdefault(loosen(alias), []).append(name)

    def __contains__(self, name: object) -> bool:
        return name in self.own

    def add(self, name: str) -> None:
        if name not in self.own:
            self.own[name] = None
            self._loose.setdefault(self._loosen(name), []).append(name)

    def find(self, text: str) -> str | None:
        found = self.candidates(text)
        return found[0] if len(found) == 1 else None

    def candidates(self, text: str) -> list[str]:
        if text in self.own:
            return [text]
        loose = self._loosen(text)
        return (self._loose.get(loose) or self._aliases.get(loose, [])) if loose else []
