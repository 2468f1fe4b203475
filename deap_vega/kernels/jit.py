"""How kernels are compiled, and where the compiled code is kept."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from platformdirs import user_cache_path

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
    folder, before = cache_folder(), numba.config.CACHE_DIR
    # Numba reads this setting while it decorates, so users' own functions are not affected.
    numba.config.CACHE_DIR = str(folder)
    try:
        return cast(Function, numba.njit(nogil=True, cache=bool(folder), **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = before


@cache
def cache_folder() -> Path | None:
    """A writable folder for exactly this code on this processor, or None if there is none.

    Numba notices a change only in the file that defines a kernel, not in those that it calls,
    and does not notice bounds checking. So the folder's name carries all of that.
    """
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    setting = (__file__, sys.version, numba.__version__, numba.config.BOUNDSCHECK)
    digest.update(repr((setting, llvm.get_host_cpu_name())).encode())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("deap-vega")
    folder = Path(root) / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
