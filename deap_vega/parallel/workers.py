"""Choosing the pool: SCOOP's workers if it launched us, else local ones."""

import multiprocessing
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from deap_vega.parallel.pool import (
    Answer,
    LocalPool,
    Pool,
    ProcessPool,
    Task,
    process_executor,
    thread_executor,
    usable_cores,
)
from deap_vega.parallel.watchdog import under_scoop

if TYPE_CHECKING:
    from deap_vega.parallel.scoop_pool import ScoopPool


@contextmanager
def open_pool(
    workers: int | None = None, *, processes: bool = False, stop: Callable[[], bool] = bool
) -> Iterator[Pool]:
    """SCOOP's workers if it launched us, else local ones, which open no port.

    Threads suit work in kernels, which release the GIL. Work in Python needs `processes`.
    Once `stop()` is true, SCOOP's workers are no longer waited for and their tasks run here.
    """
    size = workers or (1 if under_scoop() else usable_cores())  # its tasks have a core each
    if pool := _scoop_pool(stop):
        before, pool.stop = pool.stop, stop
        try:
            yield pool
        finally:
            pool.stop = before
    elif size == 1 or (processes and multiprocessing.current_process().daemon):  # it may start none
        yield Pool()
    else:
        with process_executor(size) if processes else thread_executor(size) as executor:
            yield (ProcessPool if processes else LocalPool)(executor, size)


def _scoop_pool(stop: Callable[[], bool] = bool) -> "ScoopPool | None":
    if not under_scoop():
        return None
    from deap_vega.parallel.scoop_pool import idle_pool

    return idle_pool(stop)


def batched_map(function: Callable[[Task], Answer], items: Iterable[Task]) -> Iterable[Answer]:
    """A `map` for `toolbox.map`: under SCOOP it sends each worker one batch, else it is `map`.

    A SCOOP task costs as much as decoding dozens of hosts, so single hosts are never sent.
    """
    if pool := _scoop_pool():
        return pool.map_in_batches(function, list(items))
    return map(function, items)
