"""Random numbers whose whole state is one word, so that a seed fixes everything a kernel does."""

import numpy as np

from deap_vega.kernels.arrays import Scratch
from deap_vega.kernels.jit import inline

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST = np.uint64(0xBF58476D1CE4E5B9)
_SECOND = np.uint64(0x94D049BB133111EB)


@inline
def _draw(s: Scratch) -> int:
    """31 bits from the SplitMix64 generator."""
    s.random[0] += _STEP
    bits = s.random[0]
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return int(np.int64(bits >> np.uint64(33)))


@inline
def below(s: Scratch, count: int) -> int:
    return (_draw(s) * count) >> 31


@inline
def uniform(s: Scratch) -> float:
    return _draw(s) / 2147483648.0
