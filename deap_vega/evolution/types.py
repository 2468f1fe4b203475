"""The creator types: hosts and viruses.

They are created once, on import, under names that cannot clash with a user's `Individual`.
DEAP pickles a creator class by creating it anew, which would give every unpickled individual a
class of its own. So ours pickle as a call that finds the class in this module.
"""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from deap import base, creator

from deap_vega.kernels.arrays import LIST, MODES, Ints
from deap_vega.model import InputError

WILDCARD = None


class Genome:
    """An activity list, and a mode for each activity.

    As a sequence it is the modes by activity number, so that a virus, or a stock DEAP operator,
    treats it like any list. `genes` holds both, and the starts from its last decoding.
    """

    genes: Ints
    fitness: Any

    def __init__(self, activity_list: Sequence[int] | Ints, modes: Sequence[int] | Ints) -> None:
        _default_fitness(self)
        rows = np.array([activity_list, modes, [0] * len(modes)])
        self.genes = rows.astype(np.int32)
        if not np.array_equal(self.genes, rows):
            raise ValueError("a host's activities and modes are whole numbers of at most 32 bits")

    @classmethod
    def from_genes(cls, genes: Ints, fitness: Any) -> Self:
        host = cls.__new__(cls)
        host.genes, host.fitness = genes, fitness
        return host

    @property
    def is_plain(self) -> bool:
        """Whether genes and a fitness are all that there is to it."""
        return type(self).__name__ == "DeapVegaHost" and len(vars(self)) == 2

    @property
    def activity_list(self) -> Ints:
        row: Ints = self.genes[LIST]
        return row

    @activity_list.setter
    def activity_list(self, activities: Sequence[int] | Ints) -> None:
        self.genes[LIST] = activities

    @property
    def modes(self) -> Ints:
        row: Ints = self.genes[MODES]
        return row

    @modes.setter
    def modes(self, modes: Sequence[int] | Ints) -> None:
        self.genes[MODES] = modes

    def __len__(self) -> int:
        return int(self.genes.shape[1])

    def __iter__(self) -> Iterator[int]:
        yield from self.modes.tolist()

    def __getitem__(self, index: int | slice) -> Any:
        # A copy, since DEAP's crossovers swap slices and would overwrite a view.
        return self.genes[MODES, index].tolist()

    def __setitem__(self, index: int | slice, value: Any) -> None:
        self.genes[MODES, index] = value

    def __eq__(self, other: object) -> bool:
        genes = getattr(other, "genes", None)  # not isinstance, which a reload would break
        return isinstance(genes, np.ndarray) and self.genes[:2].tobytes() == genes[:2].tobytes()

    def __repr__(self) -> str:
        return f"Host({self.activity_list.tolist()}, {self.modes.tolist()})"

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = self.from_genes(self.genes.copy(), self.fitness.__deepcopy__(memo))
        if len(vars(self)) > len(vars(twin)):  # attributes that a user added
            extras = {name: value for name, value in vars(self).items() if name not in vars(twin)}
            vars(twin).update(deepcopy(extras, memo))
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (type(self).__name__,), vars(self)


class Schema(list[Any]):
    """One entry per activity, by activity number: a mode or a wildcard (None)."""

    fitness: Any

    def __init__(self, entries: Iterable[Any] = (), rate: float = 0.0) -> None:
        super().__init__(entries)
        _default_fitness(self)
        self.alpha, self.life, self.rate = 0.0, 0.0, rate

    def encoded(self) -> list[int]:
        """The modes as kernels and checkpoints hold them, with -1 for a wildcard."""
        return [-1 if entry is WILDCARD else entry for entry in self]

    @property
    def length(self) -> int:
        """How many entries are no wildcard. `count` would compare them, which arrays refuse."""
        return sum(entry is not WILDCARD for entry in self)

    def __repr__(self) -> str:
        return "(" + " ".join("*" if entry is WILDCARD else str(entry) for entry in self) + ")"

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (type(self).__name__,), vars(self), iter(self)


def _default_fitness(individual: Any) -> None:
    """Left to `creator`, this would overwrite the fitness of a type that is derived from ours."""
    if "fitness" not in vars(individual):
        individual.fitness = FitnessMin()


def weighted(kind: type[Any], wvalues: Iterable[float]) -> Any:
    """A fitness of this type from its weighted values, which no division has rounded."""
    fitness = kind()
    fitness.wvalues = tuple(wvalues)
    return fitness


def require_same_weights(weights: Iterable[Sequence[float]]) -> None:
    """Fitnesses of different weights compare without an error, but the outcome means nothing."""
    if len(kinds := sorted(set(map(tuple, weights)))) > 1:
        raise InputError(
            f"hosts with the fitness weights {kinds[0]} and {kinds[1]} cannot compete; "
            "make each host with toolbox.host, which gives it the toolbox's fitness"
        )


class _Fitness(base.Fitness):  # type: ignore[misc]
    """DEAP's own algorithms and selections compare through these three."""

    def __lt__(self, other: Any) -> Any:
        return self.wvalues < self._rival(other).wvalues

    def __le__(self, other: Any) -> Any:
        return self.wvalues <= self._rival(other).wvalues

    def dominates(self, other: Any, obj: slice = slice(None)) -> Any:
        return super().dominates(self._rival(other), obj)

    def _rival(self, other: Any) -> Any:
        if other.weights != self.weights:
            require_same_weights([self.weights, other.weights])
        return other

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (type(self).__name__,), vars(self)


# Unpickling a class itself, as a toolbox holds one, replaces it in `creator` with a twin.
_created: dict[str, Any] = {}


def _create(name: str, parent: type, **attributes: Any) -> Any:
    if not hasattr(creator, name):  # reloading this module must not warn
        creator.create(name, parent, **attributes)
    return _created.setdefault(name, getattr(creator, name))


def _blank(name: str) -> Any:
    kind = _created.get(name) or getattr(creator, name)
    return kind.__new__(kind)


FitnessMin = _create("DeapVegaFitness", _Fitness, weights=(-1.0,))
FitnessPair = _create("DeapVegaFitnessPair", _Fitness, weights=(-1.0, -1.0))
PricedFitness = _create("DeapVegaPricedFitness", _Fitness, weights=(-1.0, -1.0))  # see `Breeder`

if TYPE_CHECKING:
    Host = Genome
    Virus = Schema
else:
    Host = _create("DeapVegaHost", Genome)
    Virus = _create("DeapVegaVirus", Schema)
    Host.fitness = Virus.fitness = FitnessMin  # as on any creator type
