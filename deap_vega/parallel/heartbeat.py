"""Telling a slow worker from a dead one: while it works on a call, it keeps saying so.

SCOOP's sockets are not thread-safe, so heartbeats have sockets of their own. Its broker relays
them as it does answers, and no further port is opened.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import scoop
import zmq
from scoop._comm.scoopzmq import REPLY

_INTERVAL = 0.25  # seconds
_LISTENER = b"deap-vega heartbeats"
_at_work: set[int] = set()


def _connected(identity: bytes | None = None) -> Any:
    socket: Any = zmq.Context.instance().socket(zmq.DEALER)
    socket.setsockopt(zmq.LINGER, 0)
    if identity:
        socket.setsockopt(zmq.IDENTITY, identity)
    socket.connect(f"tcp://{scoop.BROKER.hostname}:{scoop.BROKER.task_port}")
    return socket


@cache
def listener() -> Any:
    """The origin's end. It has to be there before the first call is sent."""
    return _connected(_LISTENER)


def heard() -> set[int]:
    """The calls that have been worked on since this was last asked."""
    numbers = set()
    while listener().poll(0):
        numbers.add(int(listener().recv_multipart()[1]))
    return numbers


@contextmanager
def beating(number: int) -> Iterator[None]:
    _start_beating()
    _at_work.add(number)
    try:
        yield
    finally:
        _at_work.discard(number)


@cache
def _start_beating() -> None:
    def beat() -> None:
        socket = _connected()
        while True:
            time.sleep(_INTERVAL)
            for number in _at_work.copy():
                socket.send_multipart([REPLY, b"%d" % number, _LISTENER])

    threading.Thread(target=beat, daemon=True).start()
