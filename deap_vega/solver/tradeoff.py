"""The time-cost curve: the least cost for each finish, found by solving under many deadlines."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from deap_vega.islands.settings import TRADEOFF_SECONDS, Settings
from deap_vega.model import Objective, Project, Result, Tradeoff
from deap_vega.parallel.pool import Pool
from deap_vega.parallel.workers import open_pool
from deap_vega.solver.search import Hooks, Search, get_ready
from deap_vega.solver.solve import explained

_SLICE = 1 / 20  # of the time limit, for a deadline's first try
_NARROW = 8  # deadlines in a range that is worked down from its top, and not halved


def tradeoff(
    project: Project,
    *,
    deadline: int | date | None = None,
    time_limit: float = TRADEOFF_SECONDS,
    seed: int = 0,
    workers: int | None = None,
    stop: Callable[[], bool] | None = None,
) -> Tradeoff:
    """Every finish time that is cheaper than all earlier ones, each with its schedule.

    The period cost plays no part. The time limit is for the whole curve, which ends sooner once it
    is proven complete.
    """
    settings = Settings(time_limit=time_limit, seed=seed, workers=workers)
    return trace(
        project, Objective.of(project, deadline=deadline).deadline, settings, Hooks(stop or bool)
    )


def trace(project: Project, deadline: int | None, settings: Settings, hooks: Hooks) -> Tradeoff:
    get_ready(settings)
    with open_pool(settings.workers, stop=hooks.stop) as pool:
        return _Tracer(project, deadline, settings, pool, hooks).run()


def _makespan(point: Result) -> int:
    return point.makespan or 0


class _Tracer:
    def __init__(
        self, project: Project, deadline: int | None, settings: Settings, pool: Pool, hooks: Hooks
    ) -> None:
        self.project, self.settings, self.pool, self.hooks = project, settings, pool, hooks
        self.deadline = deadline
        self.top = project.horizon if deadline is None else min(deadline, project.horizon)
        self.limit = settings.time_limit or TRADEOFF_SECONDS
        self.began = time.perf_counter()
        self.found: list[Result] = []
        self.tries: Counter[int] = Counter()
        # Ranges of deadlines whose least cost is proven, and those that have had a try.
        self.settled: list[tuple[int, int]] = []
        self.tried: list[tuple[int, int]] = []
        self.soonest: set[int] = set()  # finishes that nothing as cheap beats, by proof

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    def run(self) -> Tradeoff:
        quickest = self._solve(Objective("makespan", deadline=self.deadline), self.limit / 5)
        if quickest.status == "unknown":
            quickest = self._solve(quickest.goal, self.limit)
        if quickest.schedule is None:
            spent = replace(quickest, seconds=self.seconds)
            reason = explained(spent, self.settings, self.pool, self.hooks).reason
            return Tradeoff(
                self.project, (), quickest.status == "infeasible", reason, quickest.interrupted
            )
        self.settled.append((0, int(quickest.lower_bound or 0) - 1))
        self.tried.append((0, _makespan(quickest) - 1))
        ends = [_makespan(quickest), self.top]
        while self._open(self.settled) and self.seconds < self.limit and not self.hooks.stop():
            self._try(ends.pop() if ends else self._next_deadline())
        return Tradeoff(
            self.project, self._points(), not self._open(self.settled), None, self.hooks.stop()
        )

    def _open(self, closed: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """The ranges of deadlines that none of these ranges covers."""
        gaps, first = [], 0
        for low, high in sorted([*closed, (self.top + 1, self.top + 1)]):
            if first < low:
                gaps.append((first, low - 1))
            first = max(first, high + 1)
        return gaps

    def _next_deadline(self) -> int:
        """In the widest untried range, so that a curve cut short by time is still spread evenly."""
        if not self._open(self.settled + self.tried):
            self.tried = []  # another round for the unproven, with more time each
        low, high = max(self._open(self.settled + self.tried), key=lambda gap: gap[1] - gap[0])
        slowest = max(map(_makespan, self.found))
        return high if high - low < _NARROW or high >= slowest else (low + high) // 2

    def _try(self, deadline: int) -> None:
        seconds = self.limit * _SLICE * 2 ** self.tries[deadline]
        self.tries[deadline] += 1
        result = self._solve(Objective("cost", Decimal(0), deadline), seconds)
        covered = (_makespan(result), deadline)
        (self.settled if result.status in ("optimal", "infeasible") else self.tried).append(covered)

    def _solve(self, goal: Objective, seconds: float) -> Result:
        fitting = [r for r in self.found if goal.deadline is None or _makespan(r) <= goal.deadline]
        start = min(fitting, key=lambda r: (r.cost, r.makespan)).schedule if fitting else None
        settings = replace(
            self.settings, time_limit=max(min(seconds, self.limit - self.seconds), 0.01)
        )
        if self.hooks.show:
            stage = (
                f"{len(self._points())} points, now at deadline {goal.deadline}"
                if self.found
                else "the earliest finish"
            )
            self.hooks.show(self.seconds, None, None, sum(r.schedules for r in self.found), stage)
        priced = goal.kind == "cost"
        search = Search(
            self.project,
            goal,
            settings,
            self.pool,
            Hooks(self.hooks.stop),
            start=start,
            soonest=priced,
        )
        result = search.run()
        if result.schedule is not None:
            self.found.append(result)
        if result.status == "optimal" and search.problem.scale > 1:
            self.soonest.add(_makespan(result))
        return result

    def _points(self) -> tuple[Result, ...]:
        points: list[Result] = []
        for result in sorted(self.found, key=lambda r: (r.makespan, r.cost)):
            if not points or (result.cost or 0) < (points[-1].cost or 0):
                points.append(self._point(result))
        return tuple(points)

    def _point(self, result: Result) -> Result:
        finish = _makespan(result)

        def settled(deadline: int) -> bool:
            return deadline < 0 or any(low <= deadline <= high for low, high in self.settled)

        proven = settled(finish) and (finish in self.soonest or settled(finish - 1))
        # A bound under a later deadline holds under this one too.
        later = (
            r for r in self.found if r.goal.kind == "cost" and (r.goal.deadline or 0) >= finish
        )
        return replace(
            result,
            goal=Objective("cost", Decimal(0), finish),
            status="optimal" if proven else "feasible",
            lower_bound=max((r.lower_bound or Decimal(0) for r in later), default=None),
        )
