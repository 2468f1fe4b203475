"""The paper's parameters."""

from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

from deap_vega.model import InputError


def _share(default: float, meaning: str) -> Any:
    return field(default=default, metadata={"meaning": meaning})


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The probabilities and the decay of MPS-VEGA. The defaults are the paper's."""

    p_cross: float = _share(1.0, "chance that a pair of hosts is crossed")
    p_mut: float = _share(0.05, "chance of a swap at each position, and of a new mode")
    p_copy: float = _share(0.2, "chance that a virus's entry takes a host's mode")
    p_cut: float = _share(0.15, "chance that a virus's entry becomes a wildcard")
    p_infect: float = _share(0.02, "a new virus's infection rate")
    p_maxinfect: float = _share(0.1, "the cap on a virus's infection rate")
    gamma: float = _share(0.9, "share of its life that a virus keeps each generation")
    p_renew: float = _share(0.0, "chance that a virus with only wildcards is replaced")

    def __post_init__(self) -> None:
        for name in (parameter.name for parameter in fields(self)):
            value = getattr(self, name)
            if not (isinstance(value, Real) and 0 <= float(value) <= 1):
                raise InputError(f"{name} must lie between 0 and 1, but is {value!r}")
