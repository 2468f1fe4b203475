"""The origin's line to SCOOP's broker. Unlike SCOOP's own calls, none of these can block for ever.

Once the broker has gone they do nothing, and `broker_lost` says so.
"""

import itertools
import math
import pickle
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import zmq
from scoop import _control, futures, shared
from scoop._comm import Shutdown
from scoop._comm.scoopzmq import STATUS_UPDATE

from deap_vega.parallel.watchdog import broker_lost

_names = (f"deap_vega_{number}" for number in itertools.count())


@contextmanager
def _noting_loss() -> Iterator[None]:
    try:
        yield
    except (zmq.ZMQError, Shutdown):
        broker_lost.set()


def connect() -> None:
    socket = _control.execQueue.socket.socket
    socket.setsockopt(zmq.SNDTIMEO, 500)
    send_parts = socket.send_multipart
    # SCOOP sends status reports from a second thread, which can garble a task on its way out.
    socket.send_multipart = lambda parts: parts[0] == STATUS_UPDATE or send_parts(parts)


def disconnect() -> None:
    """Tell the broker and the workers to end."""
    line = _control.execQueue.socket
    line.socket.setsockopt(zmq.SNDTIMEO, 0)
    line.socket.setsockopt(zmq.LINGER, 100)
    with _noting_loss():
        line.shutdown()


def send(function: Callable[..., Any], *arguments: Any) -> Any:
    """Send a call to the next free worker. Returns its future, or None if the broker has gone."""
    # Left to SCOOP, a call that cannot be pickled or unpickled would end all the workers.
    call = pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL)
    with _noting_loss():
        future = futures.submit(_make_call, call)
        _control.execQueue.flush()  # or it would sit in the origin's own queue
        return future
    return None


def _make_call(call: bytes) -> Any:
    function, arguments = pickle.loads(call)
    return function(*arguments)


def finished(sent: Collection[Any], patience: float, stop: Callable[[], bool] = bool) -> list[Any]:
    """The futures that have their answers, after waiting at most this long for the first."""
    until = time.perf_counter() + patience
    with _noting_loss():
        while sent and not broker_lost.is_set():
            _control.execQueue.updateQueue()
            done = [future for future in sent if future.isDone]
            if done or stop() or time.perf_counter() >= until:
                return done
            _control.execQueue.socket.poller.poll(20)
    return []


def answer(future: Any) -> Any:
    if future.exceptionValue is not None:
        raise future.exceptionValue
    return future.resultValue


def publish(value: object) -> str:
    """Send a value to every worker, once, and return the name to `look_up`."""
    name = next(_names)
    if not broker_lost.is_set():
        with _noting_loss():  # setConst would sleep, and resend until the broker answers
            _control.execQueue.socket.sendVariable(name, pickle.dumps(value))
    return name


@lru_cache(maxsize=2)
def look_up(name: str) -> Any:
    return pickle.loads(shared.getConst(name, timeout=math.inf))
