"""Reordering an activity list by time."""

from deap_vega.kernels.arrays import Ints
from deap_vega.kernels.jit import index, routine

_BITS = 10
BUCKETS = 1 << _BITS


@routine
def sort_by_key(activity_list: Ints, keys: Ints, top: int, spare: Ints, counts: Ints) -> None:
    """A stable radix sort by `keys[activity]`, which lie in 0..top. One round is usual."""
    bits, rounds = 1, 1
    while top >> (bits * rounds):  # the fewest rounds, and then the fewest buckets
        bits, rounds = (bits + 1, rounds) if bits < _BITS else (_BITS // 2, rounds + 1)
    mask = (1 << bits) - 1
    for shift in range(0, bits * rounds, bits):
        buckets = min(top >> shift, mask) + 1
        counts[: buckets + 1] = 0
        for i in range(len(keys)):
            counts[index(((keys[i] >> shift) & mask) + 1)] += 1
            spare[i] = activity_list[i]
        for bucket in range(buckets):
            counts[bucket + 1] += counts[bucket]
        for i in range(len(spare)):
            bucket = index((keys[index(spare[i])] >> shift) & mask)
            activity_list[index(counts[bucket])] = spare[i]
            counts[bucket] += 1
