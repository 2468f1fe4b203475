"""Building blocks for steps in LLVM's portable vector form.

Numba does not vectorise a comparison into a bit mask, or a choice by one. LLVM lowers these to
whatever the processor has.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic as numba_intrinsic

intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = numba_intrinsic


def window(
    context: Any, builder: Any, kind: Any, table: Any, row: Any, first: Any, vector: Any
) -> Any:
    """A pointer to a vector at `table[row, first]`. Both ends obey Numba's bounds checking."""
    array = context.make_array(kind)(context, builder, table)
    row = first.type(row) if isinstance(row, int) else row
    for column in (builder.add(first, first.type(vector.count - 1)), first):
        pointer = cgutils.get_item_pointer(
            context, builder, kind, array, [row, column], boundscheck=context.enable_boundscheck
        )
    return builder.bitcast(pointer, vector.as_pointer())


def spread(builder: Any, value: Any, vector: Any) -> Any:
    """A value in every lane."""
    place = ir.IntType(32)
    value = value if value.type == vector.element else builder.trunc(value, vector.element)
    one = builder.insert_element(vector(ir.Undefined), value, place(0))
    return builder.shuffle_vector(one, one, ir.VectorType(place, vector.count)(None))


def larger(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", one, other), one, other)


def as_bits(builder: Any, truths: Any) -> Any:
    bits = builder.bitcast(truths, ir.IntType(truths.type.count))
    return bits if truths.type.count == 64 else builder.zext(bits, ir.IntType(64))
