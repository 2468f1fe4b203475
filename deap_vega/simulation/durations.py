"""The range of each mode's remaining work in ticks, and draws from it."""

from fractions import Fraction
from functools import lru_cache

import numpy as np
from scipy.special import betaincinv, ndtr

from deap_vega.kernels.arrays import Floats, Longs
from deap_vega.model import Activity, InputError, Mode
from deap_vega.model.limits import MAX_PERIOD
from deap_vega.model.shifts import DAY
from deap_vega.model.uncertainty import Uncertainty
from deap_vega.problem.network import Network

_KNOTS = 512  # of a PERT distribution's table of quantiles


class Durations:
    """Modes are numbered in one row, as in `Arrays`. `rate` is the cost of a tick more of each."""

    def __init__(self, network: Network, uncertainty: Uncertainty) -> None:
        self._network, self._uncertainty = network, uncertainty
        modes = [(j, mode) for j, own in enumerate(network.modes) for mode in own]
        self.activity = np.array([j for j, _ in modes])
        rows = np.array([self._row(network.activities[j], mode) for j, mode in modes], float)
        self.planned, self.low, self.likely, self.high, self.deviation, self.rate = rows.T.copy()
        self.uncertain = self.low < self.high
        self._pert = self.uncertain & [uncertainty.is_pert(mode) for _, mode in modes]
        self._peak = (self.likely - self.low) / np.where(self.uncertain, self.high - self.low, 1)
        if self.high.max() > MAX_PERIOD * network.ticks.per_period:
            id = network.activities[self.activity[self.high.argmax()]].id
            raise InputError(f"activity {id} can take more than {MAX_PERIOD:,} periods, the limit")

    def shares(self, rng: np.random.Generator, samples: int) -> Floats:
        """How badly each activity goes in each sample, from 0 to 1, whatever its mode."""
        shape, shared = (samples, self._network.size), self._uncertainty.correlation
        if not shared:
            return rng.random(shape)
        scores = (1 - shared) ** 0.5 * rng.standard_normal(shape)
        shares: Floats = ndtr(scores + shared**0.5 * rng.standard_normal((samples, 1)))
        return shares

    def at(self, shares: Floats, modes: Longs) -> Floats:
        """These modes' durations in each sample: the quantiles at their activities' shares."""
        share, peak = shares[:, self.activity[modes]], self._peak[modes]
        rising = share < peak
        root = np.sqrt(np.where(rising, share * peak, (1 - share) * (1 - peak)))
        part = np.where(rising, root, 1 - root)
        for column in np.flatnonzero(self._pert[modes]):
            part[:, column] = _pert(share[:, column], round(peak[column], 9))
        return np.ascontiguousarray(self.low[modes] + part * (self.high - self.low)[modes])

    def _row(self, activity: Activity, mode: Mode) -> list[Fraction | float]:
        """Of work under way, the rest is as uncertain, in proportion, as the whole was."""
        project, per_period = self._network.project, self._network.ticks.per_period
        planned = Fraction(project.clock.duration(activity, mode) * per_period)
        whole = mode.duration or (mode.estimate.most_likely if mode.estimate else 0)
        if activity.progress and not (planned and whole):
            return [planned, planned, planned, planned, 0, 0]
        periods = Fraction(DAY, project.clock.seconds) if mode.elapsed else Fraction(1)
        scale = planned / whole if planned else periods * per_period
        rate = sum(
            Fraction(project.resource(name).unit_cost)
            * (amount / (mode.duration * periods) if mode.duration else mode.demands.get(name, 0))
            for name, amount in project.paid_amounts(mode).items()
            if project.resource(name).renewable
        )
        points = (scale * point for point in self._uncertainty.points(mode))
        deviation = scale * self._uncertainty.moments(mode)[1]
        return [planned, *points, deviation, Fraction(rate) / per_period]


def _pert(shares: Floats, peak: float) -> Floats:
    """Inverting the beta distribution for each draw would take longer than all the rest."""
    table, place = _quantiles(peak), np.arccos(1 - 2 * shares) * (_KNOTS / np.pi)
    knot = np.minimum(place.astype(int), _KNOTS - 1)
    parts: Floats = table[knot] + (place - knot) * np.diff(table)[knot]
    return parts


@lru_cache(maxsize=4096)
def _quantiles(peak: float) -> Floats:
    """At shares that lie closest together in the tails, where the quantiles are steepest."""
    shares = (1 - np.cos(np.linspace(0, np.pi, _KNOTS + 1))) / 2
    table: Floats = betaincinv(1 + 4 * peak, 5 - 4 * peak, shares)
    return table
