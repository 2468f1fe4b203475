"""What surrounds any search on the command line: signals, the run folder, and the answer."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from deap_vega.cli import exits
from deap_vega.cli.progress import live_progress
from deap_vega.formats.stored.result_json import result_to_dict
from deap_vega.islands.settings import Settings
from deap_vega.model import Objective, Project, Schedule
from deap_vega.parallel.watchdog import broker_lost, exit_now
from deap_vega.report.folder import new_run_folder, preload, save_run

if TYPE_CHECKING:
    from deap_vega.solver.checkpoint import Checkpoint

PROJECT_FILE, CHECKPOINT_FILE = "project.json", "checkpoint.npz"
_MISSES_TO_TELL = 5  # checkpoints in a row


@contextmanager
def _on_signals(act: Callable[[], object]) -> Iterator[None]:
    before = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            before[number] = signal.signal(number, lambda *_: act())
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def stop_on_signals() -> Iterator[Callable[[], bool]]:
    """Yield a test for Ctrl-C, SIGTERM or the loss of SCOOP's launcher.

    A repeated signal does no more: SCOOP follows a Ctrl-C with a SIGTERM of its own.
    """
    received: list[bool] = []
    with _on_signals(lambda: received.append(True)):
        yield lambda: bool(received) or broker_lost.is_set()


def load_solver(settings: Settings, project: Project, simulates: bool = False) -> None:
    """A signal ends this at once: there is nothing to save, and Numba can swallow an exception."""

    def give_up() -> None:
        exits.complain("interrupted before the search began")
        exit_now(exits.INTERRUPTED)

    with _on_signals(give_up):
        from deap_vega.solver.loading import get_ready

        get_ready(settings, project)
        if simulates or settings.confidence:
            from deap_vega.problem.warm_up import warm_up_operators
            from deap_vega.simulation.simulator import warm_up_simulation

            warm_up_simulation()
            if settings.confidence:
                warm_up_operators()


def _cause(error: OSError) -> str:
    return error.strerror or str(error)


def _preload() -> None:
    with suppress(OSError):  # saving will meet the same fault, and tell it
        preload()


def _unless_disk_fault(unraisable: "sys.UnraisableHookArgs") -> None:
    """On a full disk, openpyxl's abandoned writers each print a traceback as they are collected."""
    if not isinstance(unraisable.exc_value, OSError):
        sys.__unraisablehook__(unraisable)


class Output:
    """Where a run goes. A folder that cannot be written costs neither the search nor its answer."""

    def __init__(self, as_json: bool, folder: Path | None = None) -> None:
        self.as_json, self.folder = as_json, folder
        self._failed = False
        self._missed_checkpoints, self._cause = 0, ""  # in a row, and why

    @classmethod
    def open(cls, as_json: bool, out: Path | None, project: Project) -> "Output":
        output = cls(as_json)
        if out is not None or not as_json:
            try:
                output.folder = new_run_folder(out, project.name)
            except OSError as error:
                output._fail(error)
        return output

    def save(self, write: Callable[[Path], object]) -> None:
        if self.folder is not None:
            try:
                write(self.folder)
            except OSError as error:
                self._fail(error)

    def save_checkpoint(self, write: Callable[[Path], object]) -> None:
        """Each replaces the one before, so a failure matters only until the next success."""
        if self.folder is None:
            return
        try:
            write(self.folder / CHECKPOINT_FILE)
            self._missed_checkpoints = 0
        except OSError as error:
            self._missed_checkpoints, self._cause = self._missed_checkpoints + 1, _cause(error)
            if self._missed_checkpoints == _MISSES_TO_TELL:
                self._tell_of_checkpoint()

    def after_last_checkpoint(self) -> None:
        if 0 < self._missed_checkpoints < _MISSES_TO_TELL:
            self._tell_of_checkpoint()

    def _tell_of_checkpoint(self) -> None:
        if not self._failed:
            exits.complain(f"the checkpoint in {self.folder} is out of date: {self._cause}")

    def get_ready(self) -> None:
        """Load the plotting libraries while the search runs."""
        if self.folder is not None:
            sys.unraisablehook = _unless_disk_fault
            threading.Thread(target=_preload).start()

    def tell(self, data: Callable[[], dict[str, Any]], text: Callable[[bool], str]) -> None:
        """Print the answer: in full, if it could not be saved."""
        if self.as_json:
            print(json.dumps(data()))
        else:
            print(text(self._failed))
            if self.folder is not None and not self._failed:
                print(f"\nSaved in {self.folder}: open {self.folder / 'report.html'}")

    def exit_code(self, found: bool, interrupted: bool) -> int:
        if interrupted:
            return exits.INTERRUPTED
        if self._failed:
            return exits.BAD_INPUT
        return exits.SCHEDULE if found else exits.NO_SCHEDULE

    def _fail(self, error: OSError) -> None:
        if not self._failed:
            place, cause = error.filename or self.folder, _cause(error)
            exits.complain(f"cannot save to {place}: {cause}; the answer is printed instead")
        self._failed = True


def solve_and_report(
    project: Project,
    goal: Objective,
    settings: Settings,
    output: Output,
    start: "Schedule | Checkpoint | None",
) -> int:
    load_solver(settings, project)
    from deap_vega.solver import checkpoint
    from deap_vega.solver.search import Hooks
    from deap_vega.solver.solve import run

    def save(state: checkpoint.Checkpoint) -> None:
        output.save_checkpoint(lambda path: checkpoint.save(state, path))

    def text(full: bool) -> str:
        from deap_vega.report.summary import summary

        return summary(result, full)

    with stop_on_signals() as stop:
        output.get_ready()
        with live_progress(settings.time_limit) as show:
            hooks = Hooks(stop, show, save if output.folder else None)
            result = run(project, goal, settings, hooks, start)
        output.save(lambda folder: save_run(result, folder))
        output.after_last_checkpoint()
        output.tell(lambda: result_to_dict(result), text)
        if result.interrupted and output.folder and (output.folder / CHECKPOINT_FILE).is_file():
            folder = exits.as_argument(output.folder)
            exits.complain(f"interrupted; to go on: deap-vega resume {folder}")
    return output.exit_code(result.schedule is not None, result.interrupted)
