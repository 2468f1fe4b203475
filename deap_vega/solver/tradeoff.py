"""The time-cost curve: the least cost for each finish, found by solving under many deadlines."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from deap_vega.analysis.warnings import remarks
from deap_vega.islands.settings import TRADEOFF_SECONDS, Settings
from deap_vega.model import Objective, Project, Result, Tradeoff
from deap_vega.model.limits import MAX_PERIOD
from deap_vega.model.values import AnyMoment, Number, exact, number_text
from deap_vega.parallel.pool import Pool
from deap_vega.parallel.workers import open_pool
from deap_vega.problem.ticks import Ticks
from deap_vega.solver.answer import with_remarks
from deap_vega.solver.loading import get_ready
from deap_vega.solver.search import Hooks, Search
from deap_vega.solver.solve import explained

_SLICE = 1 / 20  # of the time limit, for a deadline's first try
_NARROW = 8  # periods in a range that is worked down from its top, and not halved


def tradeoff(
    project: Project,
    *,
    deadline: AnyMoment | None = None,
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
    goal = Objective.of(project, "makespan", deadline=deadline)
    return trace(project, goal, settings, Hooks(stop or bool))


def trace(project: Project, goal: Objective, settings: Settings, hooks: Hooks) -> Tradeoff:
    """`goal` is the makespan, with the deadline that the whole curve has to meet."""
    get_ready(settings, project)
    with open_pool(settings.workers, stop=hooks.stop) as pool:
        curve = _Tracer(project, goal, settings, pool, hooks).run()
    warnings, notes = about_input = remarks(project)
    points = tuple(with_remarks(point, about_input) for point in curve)
    if points and all(point.warnings == points[0].warnings for point in points):
        warnings = points[0].warnings
    return replace(curve, points=points, warnings=warnings, notes=notes)


class _Tracer:
    """Its deadlines are ticks of the project's calendar."""

    def __init__(
        self, project: Project, goal: Objective, settings: Settings, pool: Pool, hooks: Hooks
    ) -> None:
        self.project, self.settings, self.pool, self.hooks = project, settings, pool, hooks
        self.goal, self.ticks = goal, Ticks(project)
        horizon = project.clock.period(project.horizon)
        self.top = self.ticks.of(horizon if goal.deadline is None else min(goal.deadline, horizon))
        self.limit = settings.time_limit or TRADEOFF_SECONDS
        self.began = time.perf_counter()
        self.found: list[Result] = []
        self.lateness: list[Number] = []
        self.tries: Counter[int] = Counter()
        # Ranges of deadlines whose least cost is proven, and those that have had a try.
        self.settled: list[tuple[int, int]] = []
        self.tried: list[tuple[int, int]] = []
        self.soonest: set[int] = set()  # finishes that nothing as cheap beats, by proof

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    def run(self) -> Tradeoff:
        quickest = self._solve(self.goal, self.limit / 5)
        if quickest.status == "unknown":
            quickest = self._solve(quickest.goal, self.limit)
        if quickest.schedule is None:
            spent = replace(quickest, seconds=self.seconds)
            reason = explained(spent, self.settings, self.pool, self.hooks).reason
            return Tradeoff(
                self.project, (), quickest.status == "infeasible", reason, quickest.interrupted
            )
        self.settled.append(
            (0, self.ticks.of(exact(quickest.lower_bound or 0, "the bound", MAX_PERIOD)) - 1)
        )
        self.tried.append((0, self._makespan(quickest) - 1))
        ends = [self._makespan(quickest), self.top]
        while self._open(self.settled) and self.seconds < self.limit and not self.hooks.stop():
            self._try(ends.pop() if ends else self._next_deadline())
        return Tradeoff(
            self.project, self._points(), not self._open(self.settled), None, self.hooks.stop()
        )

    def _makespan(self, point: Result) -> int:
        return self.ticks.of(point.makespan or 0)

    def _cost_by(self, deadline: int) -> Objective:
        periods = self.ticks.time(deadline)
        day = self.goal.deadline_date if periods == self.goal.deadline else None
        return Objective("cost", Decimal(0), periods, day)

    def _least_late(self) -> list[Result]:
        """Due dates that have no price come first, so a later schedule is no point of the curve."""
        least = min(self.lateness, default=0)
        return [r for r, late in zip(self.found, self.lateness, strict=True) if late == least]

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
        slowest = max(map(self._makespan, self.found))
        return (
            high
            if high - low < _NARROW * self.ticks.per_period or high >= slowest
            else (low + high) // 2
        )

    def _try(self, deadline: int) -> None:
        seconds = self.limit * _SLICE * 2 ** self.tries[deadline]
        self.tries[deadline] += 1
        result = self._solve(self._cost_by(deadline), seconds)
        covered = (self._makespan(result), deadline)
        (self.settled if result.status in ("optimal", "infeasible") else self.tried).append(covered)

    def _solve(self, goal: Objective, seconds: float) -> Result:
        fitting = [
            r
            for r in self._least_late()
            if goal.deadline is None or (r.makespan or 0) <= goal.deadline
        ]
        start = min(fitting, key=lambda r: (r.cost, r.makespan)).schedule if fitting else None
        settings = replace(
            self.settings, time_limit=max(min(seconds, self.limit - self.seconds), 0.01)
        )
        if self.hooks.show:
            stage = (
                f"{len(self._points())} points, now at deadline {number_text(goal.deadline or 0)}"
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
        self.began += search.waited
        if result.schedule is not None:
            self.found.append(result)
            self.lateness.append(result.schedule.lateness(self.project))
        if result.status == "optimal" and search.problem.prices.scale > 1:
            self.soonest.add(self._makespan(result))
        return result

    def _points(self) -> tuple[Result, ...]:
        points: list[Result] = []
        for result in sorted(self._least_late(), key=lambda r: (r.makespan, r.cost)):
            if not points or (result.cost or 0) < (points[-1].cost or 0):
                points.append(self._point(result))
        return tuple(points)

    def _point(self, result: Result) -> Result:
        finish = self._makespan(result)

        def settled(deadline: int) -> bool:
            return deadline < 0 or any(low <= deadline <= high for low, high in self.settled)

        proven = settled(finish) and (finish in self.soonest or settled(finish - 1))
        # A bound under a later deadline holds under this one too.
        later = (
            r
            for r in self._least_late()
            if r.goal.kind == "cost" and self.ticks.of(r.goal.deadline or 0) >= finish
        )
        return replace(
            result,
            goal=self._cost_by(finish),
            status="optimal" if proven else "feasible",
            lower_bound=max((r.lower_bound or Decimal(0) for r in later), default=None),
        )
