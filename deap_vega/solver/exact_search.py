"""The exact solver's turns, and how `auto` shares the time between them and evolution."""

import math
from collections.abc import Callable

from deap_vega.exact.schedule import Listener, search
from deap_vega.exact.working_time import TooLarge
from deap_vega.problem.incumbent import Incumbent
from deap_vega.problem.problem import Solution

SOURCE = "cp-sat"
_SMALL = 40  # activities: a proof is usually within reach, whatever the gap
# The share of the time that it gets, and what it earns on top when evolution has stalled, when the
# gap is small, and when its last turn gained.
_LEAST_SHARE, _STALE_SHARE, _NEAR_SHARE, _GAINING_SHARE = 0.1, 0.15, 0.45, 0.1
_NEAR, _NEAR_IN_COST = 0.04, 0.005  # gaps that count as small
# Where a few shared resources have to be packed tightly, it is of use only with a small gap and
# not too many modes. Otherwise it gets a turn in long runs alone.
_FAR, _MANY_MODES, _PACKING_SHARE, _TOKEN_SHARE = 0.1, 400, 0.15, 0.02
_LONGEST_FIRST = 0.85  # of the time left: evolution has hardly run before a cost's first turn
_MOST_MODES = 3000  # beyond this, a turn would be over before CP-SAT had read the model


class ExactSearch:
    """A turn goes on for as long as it gains, and the next comes sooner if it did."""

    def __init__(self, incumbent: Incumbent, workers: int, seed: int, weight: float) -> None:
        """`weight` is the part of all workers that a turn can use."""
        self._incumbent, self._workers, self._seed, self._weight = incumbent, workers, seed, weight
        self._modes = len(incumbent.problem.arrays.duration)
        self._priced = incumbent.problem.goal.kind == "cost"
        self._count = 0
        self._spent = 0.0
        self._gained = False
        self._refused: list[Solution | None] = []  # best schedules that left the model too large
        self._patience = 0.1 + self._modes / 2000
        if self._priced:  # mostly a knapsack, which one long turn usually settles
            self._patience = min(20 * self._patience, incumbent.seconds_left * 0.6 * weight)

    def due(self) -> bool:
        incumbent = self._incumbent
        if any(best is incumbent.best for best in self._refused):
            return False
        if incumbent.best is None:
            return self._spent < incumbent.seconds / 2 and self._modes <= 10 * _MOST_MODES
        if self._modes > _MOST_MODES or incumbent.seconds_left < self._modes / 2000:
            return False
        if self._priced and not self._count:
            return incumbent.seconds > self._modes / 6000  # a good schedule prunes the proof
        share = self._share(incumbent.best.value) * self._weight
        turn = min(self._patience, incumbent.seconds_left)
        return self._spent + turn <= share * (incumbent.seconds + turn)

    def _share(self, best: int) -> float:
        """The share of the time that the exact solver has earned."""
        incumbent = self._incumbent
        found = [row["seconds"] for row in incumbent.progress if row["source"] == "evolution"]
        stale = not found or found[-1] < incumbent.seconds / 3
        gap, best = best - incumbent.bound, best % incumbent.problem.prices.late
        small = incumbent.problem.size <= _SMALL
        packing = incumbent.problem.arrays.dense and not (small or self._priced)
        if packing and gap > max(1, _FAR * best * (self._modes <= _MANY_MODES)):
            return _TOKEN_SHARE
        near = small or gap <= max(1, best * (_NEAR_IN_COST if self._priced else _NEAR))
        if packing:
            return _LEAST_SHARE + _PACKING_SHARE * near
        earned = _STALE_SHARE * stale + _NEAR_SHARE * near + _GAINING_SHARE * self._gained
        return _LEAST_SHARE + earned

    def take(self, tick: Callable[[str], None]) -> None:
        began = self._incumbent.seconds
        longest = 2 * self._patience
        if self._priced and not self._count:
            longest = min(longest, _LONGEST_FIRST * self._incumbent.seconds_left)
        self._gained = self._search(tick, self._patience, longest)
        self._count += 1
        self._spent += self._incumbent.seconds - began
        self._patience *= 2  # each turn starts afresh, so only a longer one can get further

    def _search(self, tick: Callable[[str], None], patience: float, longest: float) -> bool:
        """Until it has gained nothing for a while, or has a proof. True if it gained."""
        incumbent = self._incumbent
        began = last_gain = incumbent.seconds

        def note(gained: bool) -> None:
            nonlocal last_gain
            last_gain = incumbent.seconds if gained else last_gain

        def on_solution(solution: Solution) -> None:
            note(incumbent.offer(solution, SOURCE))

        def halted() -> bool:
            tick(SOURCE)
            now = incumbent.seconds
            return (
                incumbent.halted()
                or incumbent.proven
                or now - last_gain > patience
                or now - began > longest
            )

        listener = Listener(on_solution, lambda b: note(incumbent.raise_bound(b, SOURCE)), halted)
        seed = self._seed + self._count
        known = (incumbent.best, incumbent.bound, incumbent.floors)
        try:
            if search(incumbent.problem, listener, self._workers, seed, *known):
                incumbent.close(SOURCE)
        except TooLarge:
            self._refused.append(known[0])
        return last_gain > began

    def take_first(self, tick: Callable[[str], None], seconds: float) -> None:
        """A turn ahead of evolution, which is held against no later one."""
        self._search(tick, seconds / 2, seconds)

    def take_all(self, tick: Callable[[str], None]) -> None:
        self._search(tick, math.inf, math.inf)
