"""The start and the end of a process that SCOOP launched."""

import _thread
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from deap_vega.parallel.watchdog import broker_lost, exit_now, watch_broker


def join_scoop(prepare_worker: Callable[[], object]) -> None:
    """Prepare a process that SCOOP launched. A worker takes no task before this returns."""
    import scoop

    watch_broker()
    if not scoop.IS_ORIGIN:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the origin saves the run, then ends it
        # Nothing reads these reports, and their thread shares a socket that is not thread-safe.
        scoop.TIME_BETWEEN_STATUS_REPORTS = threading.TIMEOUT_MAX / 2
        prepare_worker()


def run_as_origin(command: Callable[[], object], interrupt: Callable[..., None]) -> NoReturn:
    """Run a command, to which the loss of the launcher is a Ctrl-C, and then end SCOOP.

    SCOOP's own ending drops the exit code, and hangs or prints a traceback if the broker has gone.
    """
    from deap_vega.parallel.scoop_link import disconnect

    def interrupt_once(*arguments: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a real Ctrl-C ends the launcher as well
        interrupt(*arguments)

    def pass_on_loss() -> None:
        broker_lost.wait()
        _thread.interrupt_main()

    with suppress(KeyboardInterrupt):
        signal.signal(signal.SIGINT, interrupt_once)
        threading.Thread(target=pass_on_loss, daemon=True).start()
        command()
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    disconnect()
    exit_now(0)
