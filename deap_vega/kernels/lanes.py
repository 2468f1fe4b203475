"""Many periods of one resource, or many activities' ready times, in one step."""

from typing import Any

from llvmlite import ir
from numba import types

from deap_vega.kernels.vectors import as_bits, intrinsic, larger, spread, window

LANES = 64
LANE_MAX = 255
_BYTES = ir.VectorType(ir.IntType(8), LANES)
READY_LANES, READY_MAX = 32, 2**15 - 1
_SHORTS = ir.VectorType(ir.IntType(16), READY_LANES)
PENALTY_LANES = 16
_SINGLES = ir.VectorType(ir.FloatType(), PENALTY_LANES)


@intrinsic
def enough(_: Any, free: Any, row: Any, first: Any, amount: Any) -> Any:
    """Bit i is set if `free[row, first + i] >= amount`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        left = builder.load(
            window(context, builder, free, args[0], args[1], args[2], _BYTES), align=1
        )
        fits = builder.icmp_unsigned(">=", left, spread(builder, args[3], _BYTES))
        return as_bits(builder, fits)

    return types.int64(free, types.intp, types.intp, types.int64), emit


@intrinsic
def take(_: Any, free: Any, row: Any, first: Any, count: Any, amount: Any) -> Any:
    """`free[row, first:first + count] -= amount`, for a count of at most LANES."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = window(context, builder, free, args[0], args[1], args[2], _BYTES)
        inside = builder.icmp_unsigned(
            "<", _BYTES(list(range(LANES))), spread(builder, args[3], _BYTES)
        )
        taken = builder.select(inside, spread(builder, args[4], _BYTES), _BYTES(None))
        builder.store(builder.sub(builder.load(pointer, align=1), taken), pointer, align=1)
        return context.get_dummy_value()

    return types.void(free, types.intp, types.intp, types.int64, types.int64), emit


@intrinsic
def raise_to(_: Any, ready: Any, first: Any, bits: Any, time: Any) -> Any:
    """`ready[0, first + i] = max(ready[0, first + i], time)` for each bit i that is set."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = window(context, builder, ready, args[0], 0, args[1], _SHORTS)
        chosen = builder.bitcast(args[2], ir.VectorType(ir.IntType(1), READY_LANES))
        old, new = builder.load(pointer, align=1), spread(builder, args[3], _SHORTS)
        later = builder.select(builder.icmp_signed(">", new, old), new, old)
        builder.store(builder.select(chosen, later, old), pointer, align=1)
        return context.get_dummy_value()

    return types.void(ready, types.intp, types.uint32, types.int64), emit


@intrinsic
def add_penalties(
    _: Any, costs: Any, excess: Any, weights: Any, row: Any, first: Any, demand: Any
) -> Any:
    """Add to `costs[0]` the weighted overload that a demand would cause. Row 0 starts the sum."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        zero, amount = _SINGLES(None), spread(builder, args[5], _SINGLES)
        over, weight = (
            builder.load(window(context, builder, kind, table, args[3], args[4], _SINGLES), align=1)
            for kind, table in ((excess, args[1]), (weights, args[2]))
        )
        caused = builder.fsub(
            larger(builder, builder.fadd(over, amount), zero), larger(builder, over, zero)
        )
        pointer = window(context, builder, costs, args[0], 0, args[4], _SINGLES)
        starts = builder.icmp_signed("==", args[3], args[3].type(0))
        before = builder.select(starts, zero, builder.load(pointer, align=1))
        builder.store(builder.fadd(before, builder.fmul(weight, caused)), pointer, align=1)
        return context.get_dummy_value()

    return types.void(costs, excess, weights, types.intp, types.intp, types.float32), emit


@intrinsic
def shift_down(_: Any, bits: Any, count: Any) -> Any:
    """`bits >> count`, filling with zeros. Python's shift would copy the sign."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.lshr(*args)

    return types.int64(types.int64, types.int64), emit
