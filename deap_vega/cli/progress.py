"""The live display of a search, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import RenderableType

# Takes seconds, objective, lower bound, schedules and stage.
Show = Callable[[float, Decimal | None, Decimal | None, int, str], None]


@contextmanager
def live_progress(time_limit: float | None) -> Iterator[Show]:
    """Yield `show`, which only notes its arguments and so may be called often, from any thread.

    The display is on stderr, and is erased at the end. Piped, nothing is written.
    """
    status = _Status(time_limit)
    if sys.stderr is None or not sys.stderr.isatty():
        yield status.show
        return
    from rich.console import Console
    from rich.live import Live

    console = Console(stderr=True, markup=False, highlight=False, emoji=False)
    # stdout may be a file that is waiting for the JSON result, so it is not redirected.
    with Live(status, console=console, transient=True, refresh_per_second=4, redirect_stdout=False):
        yield status.show


class _Status:
    """The latest news of a search. The clock runs on between reports."""

    def __init__(self, time_limit: float | None) -> None:
        self._time_limit = time_limit
        self._began: float | None = None
        self._news: tuple[Decimal | None, Decimal | None, int, str] = (None, None, 0, "starting")

    def show(
        self,
        seconds: float,
        objective: Decimal | None,
        lower_bound: Decimal | None,
        schedules: int,
        stage: str,
    ) -> None:
        self._began = monotonic() - seconds
        self._news = (objective, lower_bound, schedules, stage)

    def __rich__(self) -> "RenderableType":
        from rich.console import Group
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        objective, lower_bound, schedules, stage = self._news
        seconds = 0.0 if self._began is None else monotonic() - self._began
        limit = f" of {self._time_limit:g}" if self._time_limit else ""
        clock = Table.grid(padding=(0, 2))
        clock.add_row(
            ProgressBar(self._time_limit or None, seconds, width=24),
            Text(f"{seconds:.1f}{limit} s", no_wrap=True),
            Text(stage, "cyan", no_wrap=True),
            Text(f"{schedules:,} schedules" if schedules else "", "dim", no_wrap=True),
        )
        return Group(clock, Text(_best_and_bound(objective, lower_bound), "bold"))


def _best_and_bound(objective: Decimal | None, lower_bound: Decimal | None) -> str:
    from deap_vega.report.text.answer import gap_percent

    if objective is None:
        return "no schedule yet"
    best = f"best {_amount(objective)}"
    if lower_bound is None:
        return best
    gap = gap_percent(objective, lower_bound)
    return f"{best}, lower bound {_amount(lower_bound)}: at most {gap} from optimal"


def _amount(value: Decimal) -> str:
    return f"{value:,.2f}".removesuffix(".00")
