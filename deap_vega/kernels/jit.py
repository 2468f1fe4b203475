"""How kernels are compiled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
import numpy as np

from deap_vega.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime a kernel cannot allocate, and counts no references to its arrays.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inline(function: Function) -> Function:
    """A small step of other kernels."""
    return _step(function, forceinline=True)


def routine(function: Function) -> Function:
    """A larger step of other kernels, which is called and not copied into them."""
    return _step(function, forceinline=False)


def _step(function: Function, forceinline: bool) -> Function:
    with _jit_enabled():
        step = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)(function)
    template = step.get_call_template

    def widened(arguments: Any, keywords: Any) -> Any:
        # Numba would compile a copy for each constant and each width of integer that is passed.
        kinds = (numba.types.unliteral(kind) for kind in arguments)
        whole = numba.types.Integer
        return template([numba.int64 if isinstance(k, whole) else k for k in kinds], keywords)

    step.get_call_template = widened
    return cast(Function, step)


def kernel(function: Function) -> Function:
    """What Python calls: cached on disk, and run without the GIL."""
    with _jit_enabled():
        compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    compiled.compile = _jit_enabled()(compiled.compile)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """NUMBA_DISABLE_JIT is for users' own code: vector instructions cannot run as Python."""
    before, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, 0
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = before


@inline
def index(number: int) -> int:
    """Marks a number as not negative, which spares a test wherever it indexes an array."""
    return int(np.int64(np.uint32(number)))
