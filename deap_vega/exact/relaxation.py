"""The linear relaxation: fractional modes under the links, the budgets and each resource's work."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from deap_vega.exact.bounds import least_makespan
from deap_vega.kernels.arrays import FROM_START, NEVER, TO_FINISH, Floats, Longs
from deap_vega.problem.problem import Problem

# The solver works to a relative tolerance of 1e-6, so a bound is lowered by that much.
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Relaxation:
    """All in the unit of `Arrays.cost`. It leaves lateness out, and charges for every tick."""

    bound: int
    shares: Floats  # how much of each mode is chosen
    shadow: Floats  # each mode's work and budget use, at their shadow prices
    floors: Longs  # for each mode, a bound on every schedule that uses it
    period_price: float  # what one period less is worth: more than its cost if the deadline binds


def safe_bound(value: float) -> int:
    return math.ceil(min(value * (1 - _TOLERANCE) - _TOLERANCE, 2**62))


def relax(problem: Problem, seconds: float = math.inf) -> Relaxation | None:
    """Solve the relaxation. None if there is no choice of modes, or no answer in time."""
    p = problem.arrays
    if not problem.has_choices:
        return None
    lp = pywraplp.Solver.CreateSolver("GLOP")
    shares = [lp.NumVar(0, math.inf, "") for _ in p.duration]
    makespan = lp.NumVar(least_makespan(problem), min(p.deadline, p.horizon), "")
    for first, last in pairwise(p.first_mode.tolist()):
        _row(lp, 1, 1, ((share, 1) for share in shares[first:last]))
    _add_links(lp, problem, shares, makespan)
    work = problem.work.astype(float)
    rows = [
        _row(lp, -math.inf, 0, [*zip(shares, own.tolist(), strict=True), (makespan, -int(peak))])
        for own, peak in zip(work.T, problem.peaks, strict=True)
    ] + [
        _row(lp, -math.inf, int(budget), zip(shares, own.tolist(), strict=True))
        for own, budget in zip(p.use.T, p.budget, strict=True)
    ]
    objective = lp.Objective()
    for variable, cost in (*zip(shares, p.cost.tolist(), strict=True), (makespan, p.period_cost)):
        objective.SetCoefficient(variable, cost)
    if seconds < math.inf:
        lp.SetTimeLimit(max(int(seconds * 1000), 1))
    if lp.Solve() != lp.OPTIMAL:
        return None
    value = objective.Value()
    shadow = np.abs([row.dual_value() for row in rows])
    return Relaxation(
        bound=safe_bound(value),
        shares=np.clip([share.solution_value() for share in shares], 0, 1),
        shadow=np.hstack([work, p.use]) @ shadow,
        floors=np.array([safe_bound(value + share.reduced_cost()) for share in shares]),
        period_price=p.period_cost + max(-makespan.reduced_cost(), 0),
    )


def _row(lp: Any, low: float, high: float, terms: Iterable[tuple[Any, float]]) -> Any:
    row = lp.Constraint(low, high)
    for variable, coefficient in terms:
        if coefficient:
            row.SetCoefficient(variable, coefficient)
    return row


def _add_links(lp: Any, problem: Problem, shares: list[Any], makespan: Any) -> None:
    p = problem.arrays
    starts = [lp.NumVar(release, math.inf, "") for release in p.release.tolist()]
    ends = [lp.NumVar(0, due if due < NEVER else math.inf, "") for due in problem.due]
    durations = p.duration.tolist()
    for j, (first, last) in enumerate(pairwise(p.first_mode.tolist())):
        lasting = zip(shares[first:last], durations[first:last], strict=True)
        pauses = any(length.calendar for length in problem.lengths[j])
        _row(lp, -math.inf if pauses else 0, 0, [(starts[j], 1), (ends[j], -1), *lasting])
    for before, after, kind, lag, _ in filter(problem.holds_in_ticks, problem.edges):
        source = (starts if kind & FROM_START else ends)[before]
        target = (ends if kind & TO_FINISH else starts)[after]
        _row(lp, lag, math.inf, [(target, 1), (source, -1)])
    for j in problem.finishers:
        _row(lp, 0, math.inf, [(makespan, 1), (ends[j], -1)])
