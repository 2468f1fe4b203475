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
    ) -> None:
        self.used = 0
        self._schedules = sys.maxsize if schedules is None else schedules
        self._began = time.perf_counter()
        self._seconds = math.inf if seconds is None else seconds
        self._halted = halted

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def left(self) -> int:
        """How many more schedules may be decoded. The first is always allowed."""
        if self.used and (self.seconds >= self._seconds or self._halted()):
            return 0
        return max(self._schedules - self.used, 0)
