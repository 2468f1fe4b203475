"""The pool on SCOOP's workers.

The origin does its own share of the tasks directly and sends out the rest. It does not count on
SCOOP to send a dead worker's task again, which can take a minute or never happen: an overdue task
is simply done here. Tasks are pure, so that changes no answer.
"""

import itertools
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import scoop
import zmq
from scoop import _control, futures, shared
from scoop._comm import Shutdown

from deap_vega.parallel.pool import Answer, Pool, Shared, Task
from deap_vega.parallel.watchdog import broker_lost

_LEAST_PATIENCE = 1.0  # seconds
_ROLL_CALL = 20.0  # seconds
_WORTH_SENDING = 0.0002  # seconds of work: about what a task costs
_pool: "ScoopPool | None" = None


def idle_pool() -> "ScoopPool | None":
    """The pool, or None inside one of its own tasks, whose work stays on its machine."""
    global _pool
    if _pool is None and scoop.IS_ORIGIN:
        _pool = ScoopPool()
    return None if _pool is None or _pool.busy else _pool


class _Constant(Shared[Task]):
    _names = (f"deap_vega_{number}" for number in itertools.count())

    def __init__(self, value: Task) -> None:
        self.value, self._name = value, next(self._names)
        shared.setConst(**{self._name: Shared(value)})

    def __reduce__(self) -> tuple[Any, ...]:
        return _Reference, (self._name,)


class _Reference:
    """A constant as a worker sees it. It is looked up in the task, not while SCOOP unpickles."""

    def __init__(self, name: str) -> None:
        self._name = name

    @property
    def value(self) -> Any:
        return shared.getConst(self._name, timeout=math.inf).value


class ScoopPool(Pool):
    def __init__(self) -> None:
        self.size: int = scoop.SIZE
        self.busy = False
        self._overdue: list[Any] = []  # each probably stands for a dead worker
        self._item_seconds = math.inf
        # Otherwise sending blocks for ever once the broker has gone.
        _control.execQueue.socket.socket.setsockopt(zmq.SNDTIMEO, 200)
        self._roll_call()

    def share(self, value: Task) -> Shared[Task]:
        return Shared(value) if broker_lost.is_set() else _Constant(value)

    def completed(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Iterator[tuple[int, Answer]]:
        return self._completed(function, tasks, _LEAST_PATIENCE)

    def map_in_batches(self, function: Callable[[Task], Answer], items: list[Task]) -> list[Answer]:
        worth = self._item_seconds * len(items) / _WORTH_SENDING if items else 1
        count = max(int(min(self.size, len(items), worth)), 1)
        batches = [
            items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count)
        ]
        answers = self.map(partial(_timed_batch, function), batches)
        if items:
            self._item_seconds = sum(seconds for _, seconds in answers) / len(items)
        return [answer for batch, _ in answers for answer in batch]

    def _completed(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task], patience: float
    ) -> Iterator[tuple[int, Answer]]:
        todo = deque(range(len(tasks)))
        sent: dict[Any, int] = {}
        self._overdue = [future for future in self._overdue if not future.isDone]
        while todo or sent:
            self._send(function, tasks, todo, sent)
            began = time.perf_counter()
            if todo:
                index = todo.popleft()
                yield index, self._here(function, tasks[index])
                patience = max(patience, 2 * (time.perf_counter() - began))
            done = _finished(sent, 0 if todo else patience)
            for future in done:
                # as_completed raises the task's exception, and lets SCOOP forget the future.
                yield sent.pop(future), next(futures.as_completed([future])).resultValue
            if sent and not done and not todo:
                self._overdue += sent
                todo.extend(sent.values())
                sent.clear()

    def _send(
        self, function: Any, tasks: Sequence[Any], todo: deque[int], sent: dict[Any, int]
    ) -> None:
        """Send all but our own share, and no more than keeps each worker two tasks ahead."""
        helpers = 0 if broker_lost.is_set() else max(self.size - 1 - len(self._overdue), 0)
        own = max((len(todo) + len(sent)) // (helpers + 1), 1)
        while len(todo) > own and len(sent) < 2 * helpers:
            try:
                future = futures.submit(function, tasks[todo[-1]])
                futures.wait([future], timeout=0)  # or it would sit in the origin's own queue
            except (zmq.ZMQError, Shutdown):
                broker_lost.set()
                return
            sent[future] = todo.pop()

    def _here(self, function: Callable[[Task], Answer], task: Task) -> Answer:
        self.busy = True
        try:
            return function(task)
        finally:
            self.busy = False

    def _roll_call(self) -> None:
        """Wait for the workers to start, so that their start-up is not taken from a time limit."""
        present: set[bytes] = set()
        until = time.perf_counter() + _ROLL_CALL
        while len(present) < self.size and not broker_lost.is_set():
            if (left := until - time.perf_counter()) <= 0:
                scoop.logger.warning(f"only {len(present)} of {self.size} workers have started")
                return
            present.update(name for _, name in self._completed(_name, range(self.size), left))
            time.sleep(0.01)


def _finished(sent: dict[Any, int], patience: float) -> list[Any]:
    until = time.perf_counter() + patience
    while sent and not broker_lost.is_set():
        try:
            done = futures.wait(sent, timeout=0).done
            if done or time.perf_counter() >= until:
                return list(done)
            _control.execQueue.socket.poller.poll(20)
        except (zmq.ZMQError, Shutdown):
            broker_lost.set()
    return []


def _timed_batch(
    function: Callable[[Task], Answer], batch: list[Task]
) -> tuple[list[Answer], float]:
    began = time.perf_counter()
    return [function(item) for item in batch], time.perf_counter() - began


def _name(_: int) -> bytes:
    return bytes(scoop.worker)
