"""What the study runs."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

HOSTS, VIRUSES = 100, 10
ALGORITHMS = ("ga", "ve", "vega")
GRID_VIRUSES = (6, 8, 10, 12, 14, 16)
GRID_CAPS = (0.03, 0.07, 0.1, 0.13, 0.2)
GRID = tuple(product(GRID_VIRUSES, GRID_CAPS))


class Instance(NamedTuple):
    activities: int
    number: int

    @property
    def seed(self) -> int:
        """Of the project and of every search on it, which so all start from the same hosts."""
        return 1000 * self.activities + self.number


@dataclass(frozen=True)
class Design:
    """The paper gives the sizes and the count of instances, but no stopping rule."""

    sizes: tuple[int, ...] = tuple(range(10, 101, 10))
    per_size: int = 10
    generations: int = 500
    grid_generations: int = 75
    schema_start: int = 10  # generations of VEGA before its viruses are followed
    schema_generations: int = 20
    schema_viruses: int = 3
    proof_seconds: float = 30.0

    @property
    def instances(self) -> list[Instance]:
        return [Instance(n, i) for n in self.sizes for i in range(1, self.per_size + 1)]

    @property
    def evaluations(self) -> int:
        """What GA uses in its generations."""
        return HOSTS * (self.generations + 1)


FULL = Design()
QUICK = Design((10, 20, 30), 3, generations=60, grid_generations=15, proof_seconds=3.0)
