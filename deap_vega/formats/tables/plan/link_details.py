"""The columns of type and lag that stand beside a column of links."""

import re
from functools import partial
from typing import NamedTuple

from deap_vega.formats.files import quote
from deap_vega.formats.tables import vocabulary
from deap_vega.formats.tables.cells.links import Written
from deap_vega.formats.tables.cells.words import as_choice, as_text
from deap_vega.formats.tables.columns.layouts import LINK_COLUMNS
from deap_vega.formats.tables.columns.table import Table
from deap_vega.formats.tables.columns.titles import split_unit
from deap_vega.formats.tables.grids.grid import Value
from deap_vega.model import InputError


class Details(NamedTuple):
    table: Table
    kinds: int
    lags: int
    titled: str | None = None  # the type in a title like "Predecessors (SS)"

    @classmethod
    def beside(cls, table: Table, column: int) -> "Details":
        """A lone column of types or lags is the predecessors'. Several follow their own links."""
        links = sorted(c for meaning in LINK_COLUMNS for c in table.columns(meaning))

        def own(meaning: str) -> int:
            details = table.columns(meaning)
            if len(details) == 1:
                first = table.column("predecessors") or table.column("successors")
                return details[0] if column == first else 0
            owners = {d: max((c for c in links if c < d), default=links[0]) for d in details}
            return next((detail for detail in details if owners[detail] == column), 0)

        titled = vocabulary.meaning("link types", split_unit(table.title(column))[1])
        return cls(table, own("link type"), own("lag"), titled)

    def added(self, row: int, links: list[Written]) -> list[Written]:
        """The links with what these columns add to them."""
        if links and (kinds := self.table.optional(row, self.kinds, partial(_kinds, len(links)))):
            links = [
                link if link.kind else link._replace(kind=kind, lag=lag)
                for link, (kind, lag) in zip(links, kinds, strict=True)
            ]
        if self.titled not in (None, "FS"):
            links = [link._replace(kind=link.kind or str(self.titled)) for link in links]
        if links and (lags := self.table.optional(row, self.lags, partial(_parts, len(links)))):
            links = [self._lagged(link, lag) for link, lag in zip(links, lags, strict=True)]
        return links

    def _lagged(self, link: Written, lag: str) -> Written:
        if link.lag or re.fullmatch(r"[-+]?[0.,]*", lag):
            return link
        unit = self.table.unit(self.lags) if lag[-1].isdigit() else None
        return link._replace(kind=link.kind or "FS", lag=f"{lag} {unit}" if unit else lag)


def _kinds(count: int, value: Value) -> list[tuple[str, str]]:
    """A type may have its lag with it, as in SS+2."""
    split = (re.split(r"((?:[-+] ?)?\d.*)", part, maxsplit=1) for part in _parts(count, value))
    return [(as_choice("link types", word or "FS"), "".join(lag)) for word, *lag in split]


def _parts(count: int, value: Value) -> list[str]:
    """One for each link, or one for all."""
    text = as_text(value)
    parts = [text] if count == 1 else re.split(r" *; *" if ";" in text else r" *[,\n] *", text)
    if len(parts) not in (1, count):
        raise InputError(f"{quote(value)} has {len(parts)} entries for {count} links")
    return parts * (count // len(parts))
