"""The pool on SCOOP's workers.

The origin does its own share of the tasks directly and sends out the rest. It does not count on
SCOOP to send a dead worker's task again, which can take a minute or never happen: a task without a
heartbeat is simply done here. Tasks are pure, so that changes no answer.
"""

import math
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import scoop

from deap_vega.model import InputError
from deap_vega.parallel import scoop_link
from deap_vega.parallel.pool import Answer, Pool, Shared, Task
from deap_vega.parallel.watchdog import broker_lost, watch_broker
from deap_vega.version import __version__

_PATIENCE = 2.0  # seconds without a heartbeat
_ROLL_CALL = 60.0  # seconds: a new host has to compile the kernels first
_WORTH_SENDING = 0.0002  # seconds of work: about what a task costs
_pool: "ScoopPool | None" = None


def idle_pool(stop: Callable[[], bool]) -> "ScoopPool | None":
    """The pool, or None inside any task, ours or the user's, whose work stays on its machine."""
    global _pool
    if not scoop_link.in_main_program():
        return None
    if _pool is None:
        watch_broker()
        scoop_link.connect()
        _pool = ScoopPool(_roll_call(stop))
    return None if _pool.busy else _pool


class _Constant(Shared[Task]):
    def __init__(self, value: Task) -> None:
        self.value, self._name = value, scoop_link.publish(Shared(value))

    def __reduce__(self) -> tuple[Any, ...]:
        return scoop_link.look_up, (self._name,)


class ScoopPool(Pool):
    def __init__(self, size: int) -> None:
        self.size = size
        self.busy = False
        self.stop: Callable[[], bool] = bool  # once it is true, no worker is waited for
        self._overdue: set[Any] = set()  # each probably stands for a dead worker
        self._mapped: object = None  # the last function, and what an item cost with it
        self._item_seconds = math.inf

    def share(self, value: Task) -> Shared[Task]:
        return _Constant(value)

    def completed(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Iterator[tuple[int, Answer]]:
        if self.size > 1 and len(tasks) > 1:
            scoop_link.use_up_requests(self.size, _PATIENCE)
        todo = deque(range(len(tasks)))
        sent: dict[Any, int] = {}
        while todo or sent:
            self._send(function, tasks, todo, sent)
            if todo:
                index = todo.popleft()
                yield index, self._here(function, tasks[index])
            done = scoop_link.finished(sent, 0 if todo else _PATIENCE, self.stop)
            for future in done:
                yield sent.pop(future), scoop_link.answer(future)
            if not done and not todo:
                self._overdue.update(sent)
                todo.extend(sent.values())
                sent.clear()

    def map_in_batches(self, function: Callable[[Task], Answer], items: list[Task]) -> list[Answer]:
        if not items:
            return []
        known = function == self._mapped
        worth = self._item_seconds * len(items) / _WORTH_SENDING if known else math.inf
        count = max(int(min(self.size, len(items), worth)), 1)
        # Dealt out like cards, since neighbours tend to cost the same.
        batches = [items[first::count] for first in range(count)]
        answers = self.map(partial(_timed_batch, function), batches)
        self._mapped = function
        self._item_seconds = sum(seconds for _, seconds in answers) / len(items)
        return [answers[i % count][0][i // count] for i in range(len(items))]

    def _send(
        self, function: Any, tasks: Sequence[Any], todo: deque[int], sent: dict[Any, int]
    ) -> None:
        """Send all but our own share, and no more than keeps each worker two tasks ahead."""
        self._overdue.difference_update(scoop_link.finished(self._overdue, 0))  # alive after all
        if broker_lost.is_set() or self.stop():
            return
        helpers = max(self.size - 1 - len(self._overdue), 0)
        own = max((len(todo) + len(sent)) // (helpers + 1), 1)
        while len(todo) > own and len(sent) < 2 * helpers:
            if (future := scoop_link.send(function, tasks[todo[-1]])) is None:
                return
            sent[future] = todo.pop()

    def _here(self, function: Callable[[Task], Answer], task: Task) -> Answer:
        self.busy = True
        try:
            return function(task)
        finally:
            self.busy = False


def _roll_call(stop: Callable[[], bool]) -> int:
    """Count the workers as they start, so that their start-up is not taken from a time limit."""
    present, expected = {scoop.worker}, scoop.SIZE
    calls: set[Any] = set()
    until = time.perf_counter() + _ROLL_CALL
    # `--cluster` lowers scoop.SIZE when a host fails.
    while len(present) < scoop.SIZE and time.perf_counter() < until:
        if len(calls) < scoop.SIZE - len(present):
            calls.add(scoop_link.send(_report, __version__))
        else:
            time.sleep(0.01)
            for call in scoop_link.finished(calls, 0):
                calls.remove(call)
                present.add(scoop_link.answer(call))
        if stop() or broker_lost.is_set():
            return int(expected)  # a run that is resumed will want an island for each
    if len(present) < expected:
        message = f"only {len(present)} of {expected} workers came up; going on without the others"
        print(f"deap-vega: {message}", file=sys.stderr)
    return len(present)


def _report(release: str) -> bytes:
    if release != __version__:  # its answers could differ, without a sign of it
        raise InputError(
            f"the worker at {scoop.worker.decode()} has deap-vega {__version__}, not {release}"
        )
    watch_broker()  # the workers of a user's own script have not begun to
    return bytes(scoop.worker)


def _timed_batch(
    function: Callable[[Task], Answer], batch: list[Task]
) -> tuple[list[Answer], float]:
    began = time.perf_counter()
    return [function(item) for item in batch], time.perf_counter() - began
