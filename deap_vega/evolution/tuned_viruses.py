"""The tuned viruses. Each carries other prices for the resources, and so other choices of mode.

Under fixed prices, the passes bring every child back to much the same modes. Under a virus's, all
activities turn away from one resource and towards another at once, which no few mutations can do.

A virus has an entry for each row of `Problem.usage`: a whole number from 0 to 2 x PAR, of which PAR
(or a wildcard) leaves the relaxation's price as it is.
"""

from dataclasses import dataclass
from random import Random

import numpy as np

from deap_vega.evolution.draws import each_with
from deap_vega.evolution.types import WILDCARD, Host, Virus
from deap_vega.evolution.virus_operators import total_change
from deap_vega.kernels.arrays import Floats
from deap_vega.kernels.guide import Guide
from deap_vega.model import InputError
from deap_vega.problem.problem import Problem

PAR = 100  # a step is a hundredth of what a period is worth, for a period of the whole resource
_SPREAD = 8  # steps: the standard deviation of a new entry
_INFECTION_SPREAD = 12  # and of what each infection adds, so that no two are alike
_VARIANTS = 32  # of a virus, for one round of infections
_MOST_PRICES = 100_000  # in all of those together
_P_MISCOPY = 0.2


@dataclass
class ViralPrices:
    problem: Problem
    guide: Guide
    rng: Random

    def virus(self, host: Host) -> Virus:
        return Virus((self._entry() for _ in self.problem.usage), rate=1.0)

    def copy(self, virus: Virus, host: Host) -> tuple[Virus]:
        """A virus that has helped is copied, with some errors."""
        for index in each_with(_P_MISCOPY, range(len(virus)), self.rng):
            virus[index] = self._entry()
        return (virus,)

    def fits(self, virus: Virus) -> bool:
        return len(virus) == len(self.problem.usage) and max(virus.encoded()) <= 2 * PAR

    def guide_of(self, virus: Virus) -> Guide:
        """The guide during a virus's turn. In a race for the finish, its prices also break ties."""
        if self.guide.priced:
            return self.guide
        shadow = self._prices(np.array([self._steps(virus)], float))[0]
        mutations = self.guide.mutations - 1  # the infection is the other
        return self.guide._replace(shadow=shadow, mutations=mutations, local=True)

    def variants(self, virus: Virus, most: int = _VARIANTS) -> Floats:
        """Rows of the modes' shadow prices under a virus."""
        count = max(min(most, _MOST_PRICES // len(self.guide.shadow)), 1)
        draws = np.random.default_rng(self.rng.getrandbits(64))
        steps = self._steps(virus)
        return self._prices(draws.normal(steps, _INFECTION_SPREAD, (count, len(steps))))

    def _steps(self, virus: Virus) -> list[int]:
        if not self.fits(virus):
            raise InputError("the virus does not fit the project's resources")
        return [0 if entry is WILDCARD else entry - PAR for entry in virus]

    def _prices(self, steps: Floats) -> Floats:
        changes = steps * (self.guide.period_price / PAR)
        # Not `@`, whose library would start threads of its own beside the islands.
        extra: Floats = np.einsum("vr,rm->vm", changes, self.problem.usage)
        return self.guide.shadow + extra

    def _entry(self) -> int:
        # Not `gauss`, which keeps a spare draw that `random.seed` does not reset.
        return min(max(round(self.rng.normalvariate(PAR, _SPREAD)), 0), 2 * PAR)


def expose_all(virus: Virus, count: int) -> list[int]:
    return list(range(count))


def age(virus: Virus, before: list[float], after: list[float]) -> None:
    """A virus lives for as long as its infections keep improving hosts."""
    change = total_change(before, after)
    virus.fitness.values = (change,)
    virus.life = 0.5 * virus.life + (change < 0) - 0.4
