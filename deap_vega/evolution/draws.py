"""Random draws for the operators."""

import math
import random
from collections.abc import Sequence
from random import Random
from typing import Any, TypeVar

Item = TypeVar("Item")


class _ModuleRandom(Random):
    """The `random` module as a generator, since DEAP users expect `random.seed` to rule.

    It pickles without its state, so that in another process it is that process's module.
    """

    getrandbits = staticmethod(random.getrandbits)
    random = staticmethod(random.random)

    def __reduce__(self) -> Any:
        return "GLOBAL"


GLOBAL: Random = _ModuleRandom()


def choose(items: Sequence[Item], *, rng: Random = GLOBAL) -> Item:
    return rng.choice(items)


def each_with(probability: float, candidates: range, rng: Random) -> list[int]:
    """Choose each candidate independently with a probability.

    The gaps between successes are geometric, so one draw per success does the work of one draw
    per candidate.
    """
    if probability >= 1:
        return list(candidates)
    chosen: list[int] = []
    if probability > 0:
        scale, at = math.log1p(-probability), 0
        while (gap := math.log(1.0 - rng.random()) / scale) < len(candidates) - at:
            at += int(gap) + 1
            chosen.append(candidates[at - 1])
    return chosen
