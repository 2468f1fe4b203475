"""What `bench` and `reproduce` share: the folder, the workers and the progress bar."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from deap_vega.cli.exits import complain

if TYPE_CHECKING:
    from deap_vega.experiments.journal import Tally
    from deap_vega.parallel.pool import Pool


def add_folder_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="a new folder, or an interrupted run's to go on with (default: a new one under runs/)",
    )


@contextmanager
def experiment(
    out: Path | None, name: str, processes: int | None
) -> Iterator[tuple[Path, "Pool", "Tally"]]:
    from deap_vega.parallel.workers import open_pool
    from deap_vega.report.folder import new_run_folder

    folder = out or new_run_folder(None, name)
    try:
        with open_pool(processes, processes=True) as pool, _progress_bar() as tally:
            yield folder, pool, tally
    except KeyboardInterrupt:
        complain(f"to go on, repeat the command with --out {folder}")
        raise


@contextmanager
def _progress_bar() -> Iterator["Tally"]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    with Progress(
        *(BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=1,
        redirect_stdout=False,
        disable=sys.stderr is None or not sys.stderr.isatty(),
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
