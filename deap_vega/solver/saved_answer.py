"""What a run answered. Ties are settled after its search, so its best solution does not say."""

import math
from dataclasses import dataclass, fields
from datetime import datetime
from decimal import Decimal
from typing import Any

from deap_vega.model import Objective, Placement, Project, Result, Schedule, check
from deap_vega.model.result import Status
from deap_vega.model.values import exact

_LATEST = 10**18  # periods, either way


@dataclass(frozen=True)
class SavedAnswer:
    """These are fields of `Result`."""

    status: Status
    schedule: Schedule
    lower_bound: Decimal
    schedules: int
    seconds: float
    interrupted: bool

    @classmethod
    def of(cls, result: Result) -> "SavedAnswer":
        return cls(**{field.name: getattr(result, field.name) for field in fields(cls)})

    def holds(self, project: Project, goal: Objective) -> bool:
        return (
            self.status in ("optimal", "feasible")
            and isinstance(self.schedules, int)
            and self.schedules >= 0
            and 0 <= self.seconds < math.inf
            and not check(project, self.schedule, goal.limit)
            and self.lower_bound
            <= goal.value(self.schedule.exact_cost(project), self.schedule.makespan)
        )

    def to_dict(self) -> dict[str, Any]:
        rows = [_row(placement) for placement in self.schedule]
        return vars(self) | {"schedule": rows, "lower_bound": str(self.lower_bound)}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "SavedAnswer":
        schedule = Schedule(_placement(*row) for row in data["schedule"])
        read: dict[str, Any] = {"schedule": schedule, "lower_bound": Decimal(data["lower_bound"])}
        return cls(**data | read)


def _row(p: Placement) -> list[str | None]:
    times = (time.isoformat() if time else None for time in (p.start_time, p.finish_time))
    return [p.id, p.mode, str(p.start), str(p.finish), *times]


def _placement(id: str, mode: str, start: str, finish: str, *times: str | None) -> Placement:
    first, last = (exact(period, "a period", _LATEST, -_LATEST) for period in (start, finish))
    return Placement(
        id, mode, first, last, *(datetime.fromisoformat(t) if t else None for t in times)
    )
