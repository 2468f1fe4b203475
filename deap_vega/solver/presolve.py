"""What is worked out before any search: bounds, plain obstacles, and the tuned search's guide."""

import numpy as np

from deap_vega.exact.bounds import (
    bottleneck_makespan,
    least_modes,
    objective_bound,
    simple_obstacles,
)
from deap_vega.exact.columns import relax_without_links
from deap_vega.exact.relaxation import Relaxation, relax
from deap_vega.islands.settings import PAPER
from deap_vega.kernels.arrays import Ints
from deap_vega.kernels.guide import Guide
from deap_vega.problem.guide import latest_starts, make_guide
from deap_vega.problem.incumbent import Incumbent
from deap_vega.problem.serial import serial_solution

_MOST_MODES_WITH_LINKS = 1500  # beyond this the simplex method would use up a short time limit


def presolve(incumbent: Incumbent, algorithm: str) -> Guide | None:
    """Raise the bound or prove infeasibility. Returns a guide if the algorithm needs one."""
    problem = incumbent.problem
    soonest = bottleneck_makespan(problem)
    incumbent.raise_objective_bound(objective_bound(problem, soonest))
    obstacles = simple_obstacles(problem)
    if obstacles or soonest > problem.arrays.deadline:
        incumbent.obstacles = obstacles
        return None
    if algorithm == "cp-sat":
        modes = _safe_modes(incumbent, None)  # this also names the budgets, if they clash
        if problem.prices.targets or len(problem.ticks.calendars) > 1:
            _offer_priority_rule(incumbent, modes)  # with no limit on its value, the model is huge
        return None
    method = (
        relax if len(problem.arrays.duration) <= _MOST_MODES_WITH_LINKS else relax_without_links
    )
    relaxation = method(problem, incumbent.seconds_left / 2)
    # Where some ticks lie outside the project's calendar, its charge for time is too high.
    if relaxation and not (problem.arrays.project_calendar and problem.arrays.period_cost):
        incumbent.raise_objective_bound(relaxation.bound)
        incumbent.floors = relaxation.floors
    if algorithm in PAPER:
        return None
    safe = _safe_modes(incumbent, relaxation)
    if relaxation is None:
        return make_guide(problem, safe)
    return make_guide(problem, safe, relaxation.shares, relaxation.shadow, relaxation.period_price)


def _offer_priority_rule(incumbent: Incumbent, modes: Ints) -> None:
    problem = incumbent.problem
    order = problem.ordered(latest_starts(problem).tolist())
    if solution := serial_solution(problem, order, modes):
        incumbent.offer(solution, "priority rule")


def _safe_modes(incumbent: Incumbent, relaxation: Relaxation | None) -> Ints:
    """Modes within the budgets if at all possible. CP-SAT is asked only when guesses fail."""
    problem = incumbent.problem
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

    spent = incumbent.seconds
    from deap_vega.exact.modes import choose_modes

    incumbent.seconds = spent  # loading code is not searching
    # Half of the time at the most, since the search may yet repair its way to a choice.
    half = incumbent.seconds_left / 2
    choice = choose_modes(problem, lambda: incumbent.stopped() or incumbent.seconds_left < half)
    if choice.clash:
        incumbent.obstacles = [choice.clash]
    return lean if choice.modes is None else choice.modes
