"""The seam through which all parallel work goes: local threads or processes, or SCOOP."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from deap_vega.parallel.watchdog import under_scoop

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from deap_vega.parallel.scoop_pool import ScoopPool

Task = TypeVar("Task")
Answer = TypeVar("Answer")


@dataclass
class Shared(Generic[Task]):
    """A large value that tasks refer to, so that it is not sent with each of them."""

    value: Task


class Pool:
    """Runs tasks one after another, here. Tasks are pure, so any pool gives the same answers."""

    size = 1

    def completed(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Iterator[tuple[int, Answer]]:
        """Each task's index and answer, as it becomes ready."""
        return enumerate(map(function, tasks))

    def map(self, function: Callable[[Task], Answer], tasks: Sequence[Task]) -> list[Answer]:
        answers = dict(self.completed(function, tasks))
        return [answers[index] for index in range(len(tasks))]

    def share(self, value: Task) -> Shared[Task]:
        return Shared(value)


class _LocalPool(Pool):
    def __init__(self, executor: futures.Executor, size: int) -> None:
        self._executor, self.size = executor, size

    def completed(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Iterator[tuple[int, Answer]]:
        todo = dict(enumerate(tasks))
        with suppress(futures.BrokenExecutor):  # a worker was killed, so the rest is done here
            indices = {self._executor.submit(function, task): i for i, task in todo.items()}
            for future in futures.as_completed(list(indices)):
                index = indices.pop(future)
                yield index, future.result()
                del todo[index]
        for index, task in todo.items():
            yield index, function(task)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def open_pool(
    workers: int | None = None, *, processes: bool = False, stop: Callable[[], bool] = bool
) -> Iterator[Pool]:
    """SCOOP's workers if it launched us, else local ones, which open no port.

    Threads suit work in kernels, which release the GIL. Work in Python needs `processes`.
    Once `stop()` is true, SCOOP's workers are no longer waited for and their tasks run here.
    """
    size = workers or usable_cores()
    if pool := _scoop_pool(stop):
        yield pool
    elif size == 1:
        yield Pool()
    else:
        with _processes(size) if processes else _threads(size) as executor:
            yield _LocalPool(executor, size)


def _scoop_pool(stop: Callable[[], bool] | None = None) -> "ScoopPool | None":
    if not under_scoop():
        return None
    from deap_vega.parallel.scoop_pool import idle_pool

    return idle_pool(stop)


@contextmanager
def _threads(size: int) -> Iterator[futures.Executor]:
    executor = futures.ThreadPoolExecutor(size)
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def _processes(size: int) -> Iterator[futures.Executor]:
    context = multiprocessing.get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    # Our end closes first, so that leaving does not wait for tasks that nobody wants.
    with theirs, futures.ProcessPoolExecutor(size, context, _follow, (theirs,)) as executor, ours:
        yield executor


def _follow(lifeline: "Connection") -> None:
    """Leave Ctrl-C to the parent process, and end when it lets go, however that happens."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def batched_map(function: Callable[[Task], Answer], items: Iterable[Task]) -> Iterable[Answer]:
    """A `map` for `toolbox.map`: under SCOOP it sends each worker one batch, else it is `map`.

    A SCOOP task costs as much as decoding dozens of hosts, so single hosts are never sent.
    """
    if pool := _scoop_pool():
        return pool.map_in_batches(function, list(items))
    return map(function, items)
