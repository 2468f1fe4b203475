"""Sixty-four periods of one resource at a time, as vector instructions.

Numba does not vectorise a comparison into a bit mask, so these two steps are written in LLVM's
portable vector form, which it lowers to whatever the processor has.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 64
LANE_MAX = 255
_BYTES = ir.VectorType(ir.IntType(8), LANES)
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


def _window(context: Any, builder: Any, kind: Any, free: Any, row: Any, first: Any) -> Any:
    """A pointer to `free[row, first:first + LANES]`. Both ends obey Numba's bounds checking."""
    array = context.make_array(kind)(context, builder, free)
    last = builder.add(first, first.type(LANES - 1))
    for column in (last, first):
        pointer = cgutils.get_item_pointer(
            context, builder, kind, array, [row, column], boundscheck=context.enable_boundscheck
        )
    return builder.bitcast(pointer, _BYTES.as_pointer())


def _spread(builder: Any, value: Any) -> Any:
    """A value in every lane."""
    index = ir.IntType(32)
    one = builder.insert_element(
        _BYTES(ir.Undefined), builder.trunc(value, _BYTES.element), index(0)
    )
    return builder.shuffle_vector(one, one, ir.VectorType(index, LANES)(None))


@_intrinsic
def enough(_: Any, free: Any, row: Any, first: Any, amount: Any) -> Any:
    """Bit i is set if `free[row, first + i] >= amount`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        window = builder.load(_window(context, builder, free, *args[:3]), align=1)
        fits = builder.icmp_unsigned(">=", window, _spread(builder, args[3]))
        return builder.bitcast(fits, ir.IntType(LANES))

    return types.int64(free, types.intp, types.intp, types.int64), emit


@_intrinsic
def take(_: Any, free: Any, row: Any, first: Any, count: Any, amount: Any) -> Any:
    """`free[row, first:first + count] -= amount`, for a count of at most LANES."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = _window(context, builder, free, *args[:3])
        inside = builder.icmp_unsigned("<", _BYTES(list(range(LANES))), _spread(builder, args[3]))
        taken = builder.select(inside, _spread(builder, args[4]), _BYTES(None))
        builder.store(builder.sub(builder.load(pointer, align=1), taken), pointer, align=1)
        return context.get_dummy_value()

    return types.void(free, types.intp, types.intp, types.int64, types.int64), emit


@_intrinsic
def shift_down(_: Any, bits: Any, count: Any) -> Any:
    """`bits >> count`, filling with zeros. Python's shift would copy the sign."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.lshr(*args)

    return types.int64(types.int64, types.int64), emit
