"""Working out the tuned search's guide."""

import numpy as np

from deap_vega.kernels.arrays import FROM_START, NEVER, SOFT, TO_FINISH, Floats, Ints
from deap_vega.kernels.guide import Guide
from deap_vega.problem.problem import Problem

_BASE_PRICE, _RACING_BUDGET_PRICE = 0.05, 0.2
_BREAKOUT_PERIODS, _BREAKOUT_SIZE = 100, 500  # beyond these the passes make better use of the time
_SMALL = 40  # activities, up to which more changes of mode pay, and fewer of order


def make_guide(
    problem: Problem,
    safe_modes: Ints,
    shares: Floats | None = None,
    shadow: Floats | None = None,
    period_price: float = 0.0,
) -> Guide:
    """A guide from the relaxation's answer, or from the project alone if there is none."""
    p = problem.arrays
    if shares is None:
        shares = np.zeros(len(p.duration))
        shares[p.first_mode[:-1] + safe_modes] = 1
    latest = latest_starts(problem)
    period_price = max(period_price, p.period_cost, 1.0)
    # The relaxation prices only what binds in it. A little is added so that nothing is free.
    length = max(*problem.earliest[1], *(shares @ problem.work / np.maximum(problem.peaks, 1)))
    work, use = period_price * _usage(problem, length)
    priced = problem.goal.kind == "cost"
    racing = problem.has_choices and not priced  # modes serve the finish alone
    base = _BASE_PRICE * work + (_RACING_BUDGET_PRICE if racing else _BASE_PRICE) * use
    shadow = work + use if shadow is None else shadow + base
    reach = max(round(1.5 * float(shares @ p.duration) / problem.size), 1)
    short = length <= _BREAKOUT_PERIODS and problem.size <= _BREAKOUT_SIZE
    loads = p.demand / np.maximum(problem.peaks, 1)
    return Guide(
        shadow=shadow,
        loads=loads.sum(axis=1) / max(loads.shape[1], 1) * problem.has_choices,
        shares=shares,
        safe_modes=safe_modes,
        order=np.array(problem.order, np.int32),
        latest=latest,
        period_price=float(period_price),
        urgent=10 * float(period_price + (p.cost + shadow).max()),
        reach=reach,
        ample_slack=max(reach // (8 if problem.has_choices else 2), 1),
        priced=priced,
        stretch=max(round(0.4 * problem.size), 30) if not priced else 0,
        mutations=1 if racing and problem.size > _SMALL else 3,
        shifts=4 if problem.has_choices or problem.size <= _SMALL else 5,
        p_backward=0.3 if priced else 0.1,
        p_spend=0.4 if racing else 0.3 * problem.has_choices,
        retries=int(racing),
        hopeless=reach if p.plain and not problem.has_choices else NEVER,
        local=False,
        breakout=bool(racing and short and p.plain and p.dense and problem.renewables),
        # The greed of the other passes misleads most where projects are small.
        p_keep=min(0.5 * (12 / problem.size) ** 1.5 + (0.2 if priced else 0), 0.5),
    )


def _usage(problem: Problem, length: float) -> Floats:
    """Each mode's use of the renewables and of the budgets, in periods of the project."""
    p = problem.arrays
    work = problem.work / np.maximum(problem.peaks, 1)
    use = p.use / np.maximum(p.budget, 1) * length
    return np.array([own.sum(axis=1) / max(own.shape[1], 1) for own in (work, use)])


def latest_starts(problem: Problem) -> Ints:
    """A priority only, so calendars play no part."""
    p = problem.arrays
    shortest = np.minimum.reduceat(p.duration, p.first_mode[:-1]).tolist()
    latest = np.minimum(p.due[SOFT], max(problem.earliest[1])).tolist()
    for j in reversed(problem.order):  # a latest finish, until it becomes the latest start here
        latest[j] -= shortest[j]
        for before, _, kind, lag, _ in problem.incoming[j]:
            source = latest[j] + shortest[j] * bool(kind & TO_FINISH) - lag
            latest[before] = min(latest[before], source + shortest[before] * (kind & FROM_START))
    return np.array((np.array(latest) - min(latest)).clip(0, p.horizon), np.int32)
