"""What is worked out before any search: bounds, plain obstacles, and the tuned search's guide."""

import numpy as np

from deap_vega.exact.bounds import least_makespan, least_modes, simple_bound, simple_obstacles
from deap_vega.exact.columns import relax_without_links
from deap_vega.exact.relaxation import Relaxation, relax
from deap_vega.islands.settings import PAPER
from deap_vega.kernels.arrays import Ints
from deap_vega.kernels.guide import Guide
from deap_vega.problem.guide import make_guide
from deap_vega.problem.incumbent import Standing

_MOST_MODES_WITH_LINKS = 1500  # beyond this the simplex method would use up a short time limit


def lay_groundwork(standing: Standing, algorithm: str) -> Guide | None:
    """Raise the bound or prove infeasibility. Returns a guide if the algorithm needs one."""
    problem = standing.problem
    standing.raise_bound(simple_bound(problem), "bound")
    obstacles = simple_obstacles(problem)
    if obstacles or least_makespan(problem) > problem.arrays.deadline:
        standing.obstacles = obstacles
        return None
    if algorithm == "cp-sat":
        _safe_modes(standing, None)  # only to name the budgets, if they clash
        return None
    method = (
        relax if len(problem.arrays.duration) <= _MOST_MODES_WITH_LINKS else relax_without_links
    )
    relaxation = method(problem, standing.seconds_left / 2)
    if relaxation:
        standing.raise_bound(relaxation.bound, "bound")
        standing.floors = relaxation.floors
    if algorithm in PAPER:
        return None
    safe = _safe_modes(standing, relaxation)
    if relaxation is None:
        return make_guide(problem, safe)
    return make_guide(problem, safe, relaxation.shares, relaxation.shadow, relaxation.period_price)


def _safe_modes(standing: Standing, relaxation: Relaxation | None) -> Ints:
    """Modes within the budgets if at all possible. CP-SAT is asked only when guesses fail."""
    problem = standing.problem
    p = problem.arrays
    weights = 1 / np.maximum(p.budget, 1)
    guesses = [least_modes(problem, -relaxation.shares)] if relaxation else []
    for _ in range(30):
        for modes in (*guesses, lean := least_modes(problem, p.use @ weights)):
            used = p.use[p.first_mode[:-1] + modes].sum(axis=0)
            if (used <= p.budget).all():
                return modes
        guesses = []
        weights *= (1 + used) / (1 + p.budget)  # weigh the overdrawn budgets more

    spent = standing.seconds
    from deap_vega.exact.modes import choose_modes

    standing.seconds = spent  # loading code is not searching
    # Half of the time at the most, since the search may yet repair its way to a choice.
    half = standing.seconds_left / 2
    choice = choose_modes(problem, lambda: standing.stopped() or standing.seconds_left < half)
    if choice.clash:
        standing.obstacles = [choice.clash]
    return lean if choice.modes is None else choice.modes
