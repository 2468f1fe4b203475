"""How to search, and for how long."""

import math
from dataclasses import asdict, dataclass, field, replace
from numbers import Real
from typing import Any

from deap_vega.evolution.parameters import Parameters
from deap_vega.model import InputError
from deap_vega.model.uncertainty import Confidence, Uncertainty
from deap_vega.model.values import freeze, whole

PAPER = ("vega", "ga", "ve")
EXACT = ("auto", "cp-sat")
ALGORITHMS = ("auto", "tuned", *PAPER, "cp-sat")
LIMITS = ("time_limit", "generations", "schedules")
DEFAULT_SECONDS = 10.0
TRADEOFF_SECONDS = 30.0
_RANGES = {
    "generations": (0, 2**62),
    "schedules": (1, 2**62),
    "seed": (0, 2**53),
    "workers": (1, 1024),
    "islands": (1, 10_000),
    "population": (2, 100_000),
    "viruses": (0, 10_000),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """None leaves a choice to the solver. With no limit at all, the time limit is 10 s."""

    algorithm: str = "auto"
    time_limit: float | None = None
    generations: int | None = None
    schedules: int | None = None
    seed: int = 0
    workers: int | None = None
    islands: int | None = None
    population: int | None = None
    viruses: int | None = None
    parameters: Parameters = field(default_factory=Parameters)
    confidence: Confidence | None = None

    def __post_init__(self) -> None:
        if self.algorithm not in ALGORITHMS:
            raise InputError(
                f"the algorithm is one of {', '.join(ALGORITHMS)}, not {self.algorithm!r}"
            )
        for name, (least, most) in _RANGES.items():
            if (value := getattr(self, name)) is not None or name == "seed":
                freeze(self, **{name: whole(value, name, most, least)})
        if self.time_limit is not None:
            seconds: object = self.time_limit
            if not (isinstance(seconds, Real) and 0 < float(seconds) < math.inf):
                raise InputError(
                    f"the time limit must be a number of seconds above 0, not {seconds!r}"
                )
            freeze(self, time_limit=float(seconds))
        elif not self.counted or self.algorithm == "cp-sat":
            freeze(self, time_limit=DEFAULT_SECONDS)
        self._check_fit()

    def _check_fit(self) -> None:
        if self.confidence and self.algorithm == "cp-sat":
            raise InputError(
                "cp-sat cannot simulate: a confidence needs one of the other algorithms"
            )
        if self.algorithm in PAPER and (self.population or 0) % 2:
            raise InputError(
                f"the paper's hosts pair up, so the population must be even, not {self.population}"
            )
        if self.algorithm == "ga" and self.viruses:
            raise InputError("ga has no viruses: with them it is vega")
        if self.algorithm == "ve" and not (
            self.viruses != 0 and self.parameters.p_infect and self.parameters.p_maxinfect
        ):
            raise InputError("ve does nothing without viruses that infect")
        if self.algorithm not in PAPER and self.parameters != Parameters():
            raise InputError(
                f"the paper's parameters apply to vega, ga and ve, not to {self.algorithm}"
            )

    @property
    def counted(self) -> bool:
        """Whether a count limits the run. If so, the clock decides nothing but when to give up."""
        return self.generations is not None or self.schedules is not None

    @property
    def limits(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in LIMITS}

    def shortened(self, share: float) -> "Settings":
        """With only a share of the time and of the schedules."""
        seconds, schedules = self.time_limit, self.schedules
        return replace(
            self,
            time_limit=seconds and seconds * share,
            schedules=schedules and (schedules if share == 1 else math.ceil(schedules * share)),
        )

    def to_dict(self) -> dict[str, Any]:
        return {name: own for name, own in asdict(self).items() if own or name != "confidence"}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Settings":
        fields: dict[str, Any] = data | {"parameters": Parameters(**data["parameters"])}
        if own := data.get("confidence"):
            fields["confidence"] = Confidence(own["percent"], Uncertainty(**own["uncertainty"]))
        return cls(**fields)
