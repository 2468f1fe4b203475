"""Ruling out eight modes at a time, before any is tried in the profile.

`table` is `Scratch.modes`. Bit i of an answer is about mode `first + i`.
"""

from typing import Any

from llvmlite import ir
from numba import types

from deap_vega.kernels.arrays import COST, DURATION, SHADOW
from deap_vega.kernels.vectors import as_bits, intrinsic, larger, spread, window

MODE_LANES = 8
_FLOATS = ir.VectorType(ir.DoubleType(), MODE_LANES)


@intrinsic
def may_score_below(_: Any, table: Any, first: Any, times: Any, weights: Any, least: Any) -> Any:
    """Whether `justify._score` is below `least`, if the mode need not wait for a resource.

    `times` are the earliest start, the least finish and the target, as floats.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        cost, duration, shadow = (
            builder.load(window(context, builder, table, args[0], row, args[1], _FLOATS), align=1)
            for row in (COST, DURATION, SHADOW)
        )
        ready, least_finish, target, for_shadow, for_late, for_finish = (
            spread(builder, builder.extract_value(args[group], i), _FLOATS)
            for group in (2, 3)
            for i in range(3)
        )
        finish = larger(builder, builder.fadd(ready, duration), least_finish)
        late = larger(builder, builder.fsub(finish, target), _FLOATS(None))
        for weight, amount in ((for_shadow, shadow), (for_late, late), (for_finish, finish)):
            cost = builder.fadd(cost, builder.fmul(weight, amount))
        return as_bits(builder, builder.fcmp_ordered("<", cost, spread(builder, args[4], _FLOATS)))

    return types.int64(table, types.intp, times, weights, types.float64), emit


@intrinsic
def at_most(_: Any, table: Any, row: Any, first: Any, limit: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        own = builder.load(
            window(context, builder, table, args[0], args[1], args[2], _FLOATS), align=1
        )
        return as_bits(builder, builder.fcmp_ordered("<=", own, spread(builder, args[3], _FLOATS)))

    return types.int64(table, types.intp, types.intp, types.float64), emit
