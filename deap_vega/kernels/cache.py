"""Where compiled kernels are kept. Whatever befalls these files costs a compilation, and no more.

Numba's own cache trusts a damaged file, fails on a full disk, and ignores a read-only folder.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import caching, codegen, compiler, serialize
from platformdirs import user_cache_path

_CHECKSUM_BYTES = 32
failures: list[OSError] = []  # why compiled code could not be kept


@cache
def cache_folder() -> Path:
    """The folder for exactly this code on this processor. It need not exist, or be writable."""
    digest, config = hashlib.sha256(), numba.config
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    versions = sys.version, numba.__version__, llvmlite.__version__
    options = config.BOUNDSCHECK, int(config.OPT), config.DEBUGINFO_DEFAULT
    digest.update(repr((__file__, versions, options, _processor())).encode())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("deap-vega")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def _processor() -> tuple[str, str, str]:
    """What Numba compiles for. Machines that share a home folder can differ in any of these."""
    name, features = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    return (
        codegen.ll.get_process_triple(),
        codegen.ll.get_host_cpu_name() if name is None else name,
        codegen.get_host_cpu_features() if features is None else features,
    )


def is_kept(kernel: Callable[..., Any]) -> bool:
    """Whether a kernel can be loaded, and need not be compiled."""
    with suppress(OSError):
        return any(map(_read, cache_folder().glob(f"{_stem(kernel)}-*.nbc")))
    return False


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """A file for each signature: a checksum, then the compiled code as Numba serialises it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._stem = _stem(function)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if (code := _read(self._path(sig))) is None:
            return None
        target_context.refresh()
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(code))

    def save_overload(self, sig: Any, cres: Any) -> None:
        path, code = self._path(sig), serialize.dumps(cres._reduce())
        draft = path.with_suffix(f".{uuid.uuid4().hex[:8]}.tmp")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(path)
        except OSError as error:
            failures.append(error)
            with suppress(OSError):
                draft.unlink()

    def _path(self, signature: Any) -> Path:
        digest = hashlib.sha256(str(signature).encode()).hexdigest()
        return cache_folder() / f"{self._stem}-{digest[:8]}.nbc"


def _stem(function: Callable[..., Any]) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__name__}"


def _read(path: Path) -> bytes | None:
    try:
        data = path.read_bytes()
    except OSError:
        return None
    checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    return code if hashlib.sha256(code).digest() == checksum else None
