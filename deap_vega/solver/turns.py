"""The exact solver's turns, and how `auto` shares the time between them and evolution."""

import math
from collections.abc import Callable

from deap_vega.exact.schedule import Listener, search
from deap_vega.kernels.guide import K
from deap_vega.kernels.problem import Solution
from deap_vega.solver.standing import Standing

SOURCE = "cp-sat"
_MOST_MODES = 3000  # beyond this, a turn would be over before CP-SAT had read the model


class Turns:
    """A turn goes on for as long as it gains, and the next comes sooner if it did."""

    def __init__(self, standing: Standing, workers: int, seed: int, weight: float) -> None:
        """`weight` is the part of all workers that a turn can use."""
        self._standing, self._workers, self._seed, self._weight = standing, workers, seed, weight
        self._count = 0
        self._spent = 0.0
        self._patience = K.get("pat", 0.15) + len(standing.problem.arrays.duration) / 2000
        self._gained = False

    def due(self) -> bool:
        standing = self._standing
        if len(standing.problem.arrays.duration) > _MOST_MODES and standing.best is not None:
            return False
        share = self._share() * self._weight
        return (
            self._spent + self._patience * (1 - share)
            <= share * (standing.seconds + self._patience)
            and standing.seconds_left > self._patience / 2
        )

    def _share(self) -> float:
        """The share of the time that the exact solver has earned."""
        standing = self._standing
        if standing.best is None:
            return 0.5
        if standing.problem.goal.kind == "cost":
            return K.get("cs", 0.6)
        gap = 1 - standing.bound / standing.best.value
        found = [row["seconds"] for row in standing.progress if row["source"] == "evolution"]
        stale = not found or found[-1] < standing.seconds / 4
        within_reach = (
            standing.problem.size <= 40 or gap <= 0.05 or standing.best.value - standing.bound <= 1
        )
        return 0.1 + 0.25 * stale + 0.15 * (stale and within_reach) + 0.1 * self._gained

    def take(self, tick: Callable[[str], None], patience: float | None = None) -> None:
        """Search until it has gained nothing for a while, or has a proof."""
        standing = self._standing
        began = last_gain = standing.seconds
        patience = patience or self._patience

        def note(gained: bool) -> None:
            nonlocal last_gain
            last_gain = standing.seconds if gained else last_gain

        def on_solution(solution: Solution) -> None:
            note(standing.offer(solution, SOURCE))

        def halted() -> bool:
            tick(SOURCE)
            now = standing.seconds
            return (
                standing.halted()
                or standing.proven
                or now - last_gain > patience
                or now - began > 4 * patience
            )

        listener = Listener(on_solution, lambda b: note(standing.raise_bound(b, SOURCE)), halted)
        seed = self._seed + self._count
        if search(standing.problem, listener, self._workers, seed, standing.best, standing.bound):
            standing.close(SOURCE)
        self._count += 1
        self._spent += standing.seconds - began
        self._gained = last_gain > began
        self._patience *= 2  # each turn starts afresh, so only a longer one can get further

    def take_all(self, tick: Callable[[str], None]) -> None:
        self.take(tick, math.inf)
