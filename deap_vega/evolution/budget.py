"""What a run may still spend."""

import math
import sys
import time
from collections.abc import Callable


class Budget:
    """The limits that end a run even in the middle of a generation."""

    def __init__(
        self,
        schedules: int | None = None,
        seconds: float | None = None,
        halted: Callable[[], bool] = bool,
        generations: int | None = None,
    ) -> None:
        self.used = self.generation = 0
        self._counts = schedules, generations
        self._schedules = sys.maxsize if schedules is None else schedules
        self._began = time.perf_counter()
        self._seconds = math.inf if seconds is None else seconds
        self._halted = halted

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def share_done(self) -> float:
        """By the counts if there are any, so that the clock does not change a counted run."""
        spent = zip((self.used, self.generation), self._counts, strict=True)
        shares = [count / limit for count, limit in spent if limit]
        return min(max(shares or [self.seconds / (self._seconds or math.inf)]), 1.0)

    @property
    def left(self) -> int:
        """How many more schedules may be decoded. The first is always allowed."""
        if self.used and (self.seconds >= self._seconds or self._halted()):
            return 0
        return max(self._schedules - self.used, 0)
