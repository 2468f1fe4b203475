"""How far a cycle of the tuned search has come, and what follows from that."""

import math
from dataclasses import dataclass

from deap_vega.problem.problem import Problem

_SINGLE_MODE_SPREAD = 1.5  # with no modes to differ in, hosts have to keep further apart in time
_BREAKOUT_FROM = 0.6  # of a cycle. It needs hosts that the passes have refined
_BREAKOUT_PASSES = 40_000  # the shortest cycle that has room for an attempt


@dataclass(frozen=True)
class Pace:
    breeding_passes: int  # decoding passes for each generation's children
    infection_passes: int  # decoding passes for each virus's turn
    cycle_passes: float = 0.0  # that the whole cycle is expected to have
    done: float = 0.0  # the share of the cycle that has passed

    def spread(self, problem: Problem, breakout: bool) -> float:
        """A niche's radius, as a share of the greatest distance. Short cycles do not explore."""
        widest = min(0.02 * math.log2(max(self.cycle_passes / problem.size / 10, 1)), 0.2)
        widest *= 1 if problem.has_choices else _SINGLE_MODE_SPREAD
        return widest * max(1 - self.done / self._refined_at(breakout), 0)

    def breaks_out(self, breakout: bool) -> bool:
        return self._refined_at(breakout) <= self.done and self._refined_at(breakout) < 1

    def _refined_at(self, breakout: bool) -> float:
        return _BREAKOUT_FROM if breakout and self.cycle_passes >= _BREAKOUT_PASSES else 1
