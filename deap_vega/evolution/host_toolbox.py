"""A DEAP toolbox that remembers what it was made for, and which operators it came with."""

from dataclasses import dataclass, field
from random import Random
from typing import Any

from deap import base

from deap_vega.problem.problem import Problem


@dataclass
class Origin:
    problem: Problem
    algorithm: str
    fitness: type[Any]
    rng: Random
    ranks_by_objective: bool  # as it was made: not by two objectives, nor by a user's fitness
    breeder: Any = None  # of the tuned algorithm
    operators: dict[str, Any] = field(default_factory=dict)  # as they were first registered


class HostToolbox(base.Toolbox):  # type: ignore[misc]
    __slots__ = ("_origin",)  # so that `vars` holds the registered operators and nothing else

    def __init__(self, origin: Origin) -> None:
        super().__init__()
        self._origin = origin


def origin_of(toolbox: HostToolbox) -> Origin:
    return toolbox._origin


def untouched(toolbox: HostToolbox, *names: str) -> bool:
    """Whether nothing has been registered over these operators, and none has been decorated."""
    first = toolbox._origin.operators
    return all(getattr(toolbox, name, None) is first[name] for name in names)


def keeps_objective(toolbox: HostToolbox) -> bool:
    """Whether a host's fitness is the problem's own objective, for which bounds hold."""
    return toolbox._origin.ranks_by_objective and untouched(toolbox, "evaluate")
