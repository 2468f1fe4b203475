"""Noticing that SCOOP's broker has gone. SCOOP's own processes would wait for it for ever."""

import os
import sys
import threading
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


def exit_now(code: int) -> NoReturn:
    """Exit from any thread or callback, where SystemExit would be caught."""
    with suppress(OSError, RuntimeError):
        sys.stdout.flush()
    os._exit(code)
