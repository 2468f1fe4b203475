"""Reordering an activity list by time."""

from deap_vega.kernels.arrays import Ints
from deap_vega.kernels.jit import routine

_BITS = 10
BUCKETS = 1 << _BITS


@routine
def sort_by_key(activity_list: Ints, keys: Ints, top: int, spare: Ints, counts: Ints) -> None:
    """A stable radix sort by `keys[activity]`, which lie in 0..top. One round is usual."""
    shift = 0
    while shift == 0 or top >> shift:
        buckets = min(top >> shift, BUCKETS - 1) + 1
        counts[: buckets + 1] = 0
        for i in range(len(keys)):
            counts[((keys[i] >> shift) & (BUCKETS - 1)) + 1] += 1
            spare[i] = activity_list[i]
        for bucket in range(buckets):
            counts[bucket + 1] += counts[bucket]
        for activity in spare:
            bucket = (keys[activity] >> shift) & (BUCKETS - 1)
            activity_list[counts[bucket]] = activity
            counts[bucket] += 1
        shift += _BITS
