"""A generator whose draws a test dictates, for cases worked out on paper."""

import math
from random import Random


class Scripted(Random):
    def __init__(self, floats=(), ints=()):
        super().__init__(0)
        self.floats, self.ints = list(floats), list(ints)

    def random(self):
        return self.floats.pop(0)

    def randrange(self, *_):
        return self.ints.pop(0)


def hits(probability, *places):
    """The draws that make `each_with` choose exactly the candidates at these places."""
    gaps = [after - before - 1 for before, after in zip((-1, *places), places, strict=False)]
    return [1 - (1 - probability) ** (gap + 0.5) for gap in gaps] + [math.nextafter(1, 0)]
