"""What the tuned search knows about a project beyond its rules, and how it plays."""

from typing import NamedTuple

import numpy as np

from deap_vega.kernels.arrays import Floats, Ints
from deap_vega.kernels.problem import Problem

_BASE_PRICE = 0.1
K: dict = {}


class Guide(NamedTuple):
    """Prices are in the unit of `Arrays.cost`, and chances are per child."""

    shadow: Floats  # [modes]: the worth of the work and the budgets that a mode takes up
    shares: Floats  # [modes]: how much the relaxation chooses each mode
    safe_modes: Ints  # [activities]: within the budgets, if any such choice is known
    order: Ints  # [activities]: some precedence-feasible list
    latest: Ints  # [activities]: latest starts, from 0, with the shortest modes
    period_price: float  # what finishing one period sooner is worth
    reach: int  # starts that differ by this much count as wholly different
    priced: bool  # whether the objective is the cost
    p_keep: float  # one pass that changes no mode: every schedule stays within reach
    p_backward: float  # start with a backward pass
    p_spend: float  # let the first pass trade resources for earlier finishes
    mode_changes: float  # mean number of random changes of mode
    a: float
    b: float
    c: float
    d: float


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
    order = problem.ordered(range(problem.size))
    latest = _latest_starts(problem, order)
    period_price = max(period_price, p.period_cost, 1.0)
    # The relaxation prices only what binds in it. A little is added so that nothing is free.
    usage = period_price * _usage(problem, shares, max(problem.earliest[1]))
    priced = problem.goal.kind == "cost"
    return Guide(
        shadow=usage if shadow is None else shadow + K.get("base", _BASE_PRICE) * usage,
        shares=shares,
        safe_modes=safe_modes,
        order=np.array(order, np.int32),
        latest=latest,
        period_price=float(period_price),
        reach=max(round(K.get("reach", 1.5) * float(shares @ p.duration) / problem.size), 1),
        priced=priced,
        p_keep=K.get("keep", min(0.3, (12 / problem.size) ** 1.5 * 0.3 + (0.2 if priced else 0))),
        p_backward=K.get("back", 0.3),
        p_spend=K.get("spend", 0.3),
        mode_changes=K.get("pm", 1.5),
        a=K.get("a", 1.0),
        b=K.get("b", 0.5),
        c=K.get("c", 1.0),
        d=K.get("d", 2.0),
    )


def _usage(problem: Problem, shares: Floats, path: int) -> Floats:
    """Each mode's use of the resources, as the periods of the project that it takes up."""
    p = problem.arrays
    work = p.demand * p.duration[:, None].astype(float) / np.maximum(p.step_capacity.max(axis=0), 1)
    length = max(path, (shares @ work).max(initial=0))
    use = p.use / np.maximum(p.budget, 1) * length
    usage: Floats = work.sum(axis=1) / max(work.shape[1], 1) + use.sum(axis=1) / max(
        use.shape[1], 1
    )
    return usage


def _latest_starts(problem: Problem, order: list[int]) -> Ints:
    """A priority only, so every link counts as finish-to-start."""
    p = problem.arrays
    shortest = np.minimum.reduceat(p.duration, p.first_mode[:-1]).tolist()
    latest = np.minimum(p.due, max(problem.earliest[1])).tolist()
    for j in reversed(order):
        latest[j] = (
            min([latest[j], *(latest[after] for after in problem.successors[j])]) - shortest[j]
        )
    return np.array(latest, np.int32) - np.int32(min(latest))
