"""The seam through which all parallel work goes: local threads or processes, or SCOOP."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Generic, TypeVar

from deap_vega.parallel.watchdog import under_scoop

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
        indices = {self._executor.submit(function, task): i for i, task in enumerate(tasks)}
        for future in futures.as_completed(list(indices)):
            yield indices.pop(future), future.result()


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def open_pool(workers: int | None = None, *, processes: bool = False) -> Iterator[Pool]:
    """SCOOP's workers if it launched us, else local ones, which open no port.

    Threads suit work in kernels, which release the GIL. Work in Python needs `processes`.
    """
    if under_scoop():
        from deap_vega.parallel.scoop_pool import idle_pool

        if pool := idle_pool():
            yield pool
            return
    size = workers or usable_cores()
    if size == 1:
        yield Pool()
        return
    executor: futures.Executor
    if processes:
        context = multiprocessing.get_context("spawn")
        executor = futures.ProcessPoolExecutor(size, context, _follow_parent)
    else:
        executor = futures.ThreadPoolExecutor(size)
    try:
        yield _LocalPool(executor, size)
    finally:
        executor.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent process, and end when it does, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def batched_map(function: Callable[[Task], Answer], items: Iterable[Task]) -> Iterable[Answer]:
    """A `map` for `toolbox.map`: under SCOOP it sends each worker one batch, else it is `map`.

    A SCOOP task costs as much as decoding dozens of hosts, so single hosts are never sent.
    """
    if under_scoop():
        from deap_vega.parallel.scoop_pool import idle_pool

        if pool := idle_pool():
            return pool.map_in_batches(function, list(items))
    return map(function, items)
