"""The seam through which all parallel work goes: local threads or processes, or SCOOP."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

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


class LocalPool(Pool):
    def __init__(self, executor: futures.Executor, size: int) -> None:
        self._executor, self.size = executor, size

    def completed(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Iterator[tuple[int, Answer]]:
        todo = dict(enumerate(tasks))
        with suppress(futures.BrokenExecutor):  # a worker was killed, so the rest is done here
            indices = {self._submit(function, task): i for i, task in todo.items()}
            for future in futures.as_completed(list(indices)):
                index = indices.pop(future)
                yield index, future.result()
                del todo[index]
        for index, task in todo.items():
            yield index, function(task)

    def _submit(self, function: Callable[[Task], Answer], task: Task) -> futures.Future[Answer]:
        return self._executor.submit(function, task)


class ProcessPool(LocalPool):
    def share(self, value: Task) -> Shared[Task]:
        return _Pickled(value)

    def _submit(self, function: Callable[[Task], Answer], task: Task) -> futures.Future[Answer]:
        with _main_hidden(), _ctrl_c_held():  # this is when a process is started
            return super()._submit(function, task)


class _Pickled(Shared[Task]):
    """It is pickled once, and unpickled once in each process."""

    def __init__(self, value: Task) -> None:
        from deap_vega.parallel.pickling import dumps

        self.value, self._data = value, dumps(Shared(value))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._data,)


@lru_cache(maxsize=1)
def _unpickled(data: bytes) -> Any:
    return pickle.loads(data)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """Or a new process would run the user's script again, which need not have a main guard."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """A new process inherits this, and so prints no traceback if Ctrl-C comes in its imports."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def thread_executor(size: int) -> Iterator[futures.Executor]:
    executor = futures.ThreadPoolExecutor(size)
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def process_executor(size: int) -> Iterator[futures.Executor]:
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
