"""A project's values as the cells that read back the same."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from decimal import Decimal

from deap_vega.formats.features import beyond_whole_periods
from deap_vega.formats.tables.cells.links import Written, spell_links
from deap_vega.formats.tables.cells.names import Names
from deap_vega.formats.tables.cells.values import could_be_date
from deap_vega.formats.tables.cells.words import fold, in_quotes, means_nothing
from deap_vega.model import Activity, InputError, Link, Mode, Phase, Project, WorkCalendar
from deap_vega.model.values import Moment, Number, moment_text, number_text, to_decimal

Cell = str | int | Decimal | date | None
_DIGITS = 15  # that a spreadsheet keeps


class Speller:
    """`plain` says that the first workbook format holds the project, with periods as dates."""

    def __init__(self, project: Project) -> None:
        self.project, self.plain = project, not beyond_whole_periods(project)
        parts: list[Activity | Phase] = [*project.activities, *project.phases]
        self._ids = Names([p.id for p in parts], [(p.name, p.id) for p in parts if p.name])
        self.calendars: dict[str, WorkCalendar] = {}  # those that have been named so far
        self._names: dict[object, str] = {}

    def calendar(self, calendar: WorkCalendar | None) -> str | None:
        if calendar is None:
            return None
        hours = (calendar.working_days, calendar.hours, calendar.holidays, calendar.exceptions)
        if hours not in self._names:
            # It has to be able to stand in a list of links.
            base = " ".join(re.sub(r"[^\w&./+-]", " ", calendar.name).split())[:40].strip()
            base = base if re.search(r"\w", base) and not means_nothing(base) else "Calendar"
            name, count = base, 1
            while fold(name) in map(fold, self.calendars):
                name = f"{base} {(count := count + 1)}"
            self._names[hours], self.calendars[name] = name, calendar
        return self._names[hours]

    def links(self, links: Iterable[Link]) -> str:
        written = []
        for link in links:
            kind = link.kind * bool(link.kind != "FS" or link.lag or link.calendar)
            lag, calendar = link.lag_text * bool(link.lag), self.calendar(link.calendar)
            written.append(Written(link.predecessor, kind, lag, calendar or ""))
        return spell_links(written, self._ids)

    def duration(self, mode: Mode) -> Cell:
        if mode.elapsed:
            return f"{number_text(mode.duration)} edays"
        return self.length(mode.duration)

    def length(self, periods: Number | None) -> Cell:
        """In hours and minutes, where a decimal would not be exact."""
        cell, seconds = number(periods), (periods or 0) % 1 * self.project.clock.seconds
        if not isinstance(cell, str) or periods is None or seconds % 60:
            return cell
        parts = zip((periods // 1, *divmod(seconds // 60, 60)), ("d", "h", "min"), strict=True)
        return " ".join(f"{count}{unit}" for count, unit in parts if count)

    def start(self, moment: Moment | None, shift: int = 0) -> Cell:
        calendar = self.project.calendar
        if isinstance(moment, date):
            return day(moment)
        if moment is None or calendar is None:
            return number(moment)
        if self.plain and moment + shift >= 0:
            try:
                return day(calendar.day(moment + shift))
            except InputError:  # beyond the last date that there is
                pass
        return f"{number_text(moment)} periods" if could_be_date(moment) else number(moment)

    def finish(self, moment: Moment | None) -> Cell:
        return self.start(moment, -1)


def number(value: Number | None) -> Cell:
    if value is None or isinstance(value, int):
        return value
    text = number_text(value)
    return text if "/" in text or len(text) > _DIGITS else to_decimal(value)


def price(amount: Decimal | None) -> Cell:
    return f"{amount:f}" if amount and len(amount.as_tuple().digits) > _DIGITS else amount


def day(moment: date) -> Cell:
    """As text outside the years that spreadsheets hold, or where midnight would pass for a day."""
    midnight = isinstance(moment, datetime) and moment.time() == time()
    return moment if 1910 <= moment.year <= 9000 and not midnight else moment_text(moment)


def flag(value: bool) -> Cell:
    return "yes" if value else None


def shares(amounts: Mapping[str, Number]) -> str:
    """Like Joiner[2], Helper."""

    def item(name: str, amount: Number) -> str:
        simple = re.fullmatch(r"[^\W\d][\w.'-]*(?: [\w.'&-]+)*", name) and not means_nothing(name)
        return (name if simple else in_quotes(name)) + (
            f"[{number_text(amount)}]" * (amount != 1 or not simple)
        )

    return ", ".join(item(*pair) for pair in amounts.items())
