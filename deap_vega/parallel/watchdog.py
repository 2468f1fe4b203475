"""Noticing that SCOOP's broker has gone. SCOOP's own processes would wait for it for ever."""

import _thread
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NoReturn

broker_lost = threading.Event()


def under_scoop() -> bool:
    """Whether SCOOP launched this process. SCOOP is never imported, or started, unasked."""
    return bool(getattr(sys.modules.get("scoop"), "IS_RUNNING", False))


@cache
def watch_broker() -> None:
    """Once the broker has gone, a worker exits, and the origin sets `broker_lost`."""
    threading.Thread(target=_watch, daemon=True).start()


def _watch() -> None:
    import scoop
    import zmq
    from zmq.utils.monitor import recv_monitor_message

    address = f"{scoop.BROKER.hostname}:{scoop.BROKER.info_port}"
    socket = zmq.Context().socket(zmq.SUB)  # subscribed to nothing
    socket.setsockopt(zmq.CONNECT_TIMEOUT, 20_000)
    socket.setsockopt(zmq.HEARTBEAT_IVL, 5_000)
    socket.setsockopt(zmq.HEARTBEAT_TIMEOUT, 60_000)
    monitor = socket.get_monitor_socket(zmq.EVENT_DISCONNECTED | zmq.EVENT_CONNECT_RETRIED)
    socket.connect(f"tcp://{address}")
    event = recv_monitor_message(monitor)["event"]
    broker_lost.set()
    if not scoop.IS_ORIGIN:
        if event == zmq.EVENT_CONNECT_RETRIED:
            print(f"a worker cannot reach SCOOP's broker at {address}", file=sys.stderr)
        exit_now(0)


def join_scoop() -> None:
    """Prepare a process that SCOOP launched. A worker takes no task before this returns."""
    import scoop

    watch_broker()
    if not scoop.IS_ORIGIN:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the origin saves the run, then ends it
        # Nothing reads these reports, and their thread shares a socket that is not thread-safe.
        scoop.TIME_BETWEEN_STATUS_REPORTS = threading.TIMEOUT_MAX / 2
        from deap_vega.kernels.warm import warm_up

        warm_up(announce=False)


def run_as_origin(command: Callable[[], object]) -> NoReturn:
    """Run a command, to which the loss of the launcher is a Ctrl-C, and then end SCOOP.

    SCOOP's own ending drops the exit code, and hangs or prints a traceback if the broker has gone.
    """
    from deap_vega.parallel.scoop_link import disconnect

    def interrupt_once(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # a real Ctrl-C ends the launcher as well
        raise KeyboardInterrupt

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


def exit_now(code: int) -> NoReturn:
    """Exit from any thread or callback, where SystemExit would be caught."""
    with suppress(OSError, RuntimeError):
        sys.stdout.flush()
    os._exit(code)
