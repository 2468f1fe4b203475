"""The origin's line to SCOOP's broker. Unlike SCOOP's own calls, none of these can block for ever.

Once the broker has gone they do nothing, and `broker_lost` says so.
"""

import itertools
import math
import pickle
import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import scoop
import zmq
from scoop import _control, futures, shared
from scoop._comm import Shutdown
from scoop._comm.scoopzmq import STATUS_UPDATE

from deap_vega.parallel import heartbeat
from deap_vega.parallel.pickling import dumps
from deap_vega.parallel.watchdog import broker_lost

_NO_PARENT = (-1, 0)
_numbers = itertools.count()
_asked_for_tasks = threading.Event()


@contextmanager
def _noting_loss() -> Iterator[None]:
    try:
        yield
    except (zmq.ZMQError, Shutdown):
        broker_lost.set()


def in_main_program() -> bool:
    """Whether this is the user's program itself, and not a task or a thread that it started."""
    current = _control.current
    return (
        bool(scoop.IS_ORIGIN)
        and current is not None
        and current.parentId == _NO_PARENT
        and threading.current_thread() is threading.main_thread()
    )


def connect() -> None:
    heartbeat.listener()
    ask = _control.execQueue.requestFuture

    def ask_and_note() -> None:
        _asked_for_tasks.set()
        ask()

    _control.execQueue.requestFuture = ask_and_note
    _asked_for_tasks.set()  # for all that we know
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
    try:
        call = pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL)
    except (pickle.PicklingError, AttributeError):  # a lambda or a closure: slower, so not first
        call = dumps((function, arguments))
    with _noting_loss():
        future = futures.submit(_make_call, next(_numbers), call)
        _send_out([future])
        return future
    return None


def _make_call(number: int, call: bytes) -> Any:
    with heartbeat.beating(number):
        function, arguments = pickle.loads(call)
        return function(*arguments)


def _send_out(calls: Collection[Any]) -> None:
    """Send those of our calls that sit in the origin's own queue. The user's tasks stay there."""
    queue = _control.execQueue
    for future in [future for future in queue.movable if future in calls]:
        queue.remove(future)
        queue.socket.sendFuture(future)


def use_up_requests(workers: int, patience: float) -> None:
    """Make the broker stop handing calls back to the origin.

    While it waits in `futures.map`, the origin asks for more tasks than it gets, and the broker
    keeps each request. Of as many empty calls as there are workers, one is sure to meet such a
    request if any is left.
    """
    queue = _control.execQueue
    with _noting_loss():
        while _asked_for_tasks.is_set():
            _asked_for_tasks.clear()
            calls, until = {send(bool) for _ in range(workers)}, time.perf_counter() + patience
            while calls and not broker_lost.is_set() and time.perf_counter() < until:
                queue.socket.poller.poll(20)
                queue.updateQueue()
                for future in calls.intersection(queue.movable):
                    future.cancel()
                    _asked_for_tasks.set()
                calls = {call for call in calls if not (call.isDone or call.cancelled())}


def finished(sent: Collection[Any], patience: float, stop: Callable[[], bool] = bool) -> list[Any]:
    """The futures that have their answers. Waits for one, but only `patience` past a heartbeat."""
    numbers, until = {future.args[0] for future in sent}, time.perf_counter() + patience
    with _noting_loss():
        while sent and not broker_lost.is_set():
            _control.execQueue.updateQueue()
            _send_out(sent)
            if heartbeat.heard() & numbers and patience:
                until = time.perf_counter() + patience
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
    name = f"deap_vega_{next(_numbers)}"
    if not broker_lost.is_set():
        with _noting_loss():  # setConst would sleep, and resend until the broker answers
            _control.execQueue.socket.sendVariable(name, dumps(value))
    return name


@lru_cache(maxsize=2)
def look_up(name: str) -> Any:
    return pickle.loads(shared.getConst(name, timeout=math.inf))
