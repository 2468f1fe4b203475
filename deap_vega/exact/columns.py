"""The relaxation of a large project: without its links, by column generation.

A column is a whole choice of modes. The small master problem mixes the columns found so far, and
its shadow prices pick the next. Each round is one matrix product, however large the project.
"""

import math
import time

import numpy as np
from ortools.linear_solver import pywraplp

from deap_vega.exact.bounds import least_makespan, least_modes
from deap_vega.exact.relaxation import Relaxation, safe_bound
from deap_vega.kernels.arrays import Floats, Ints
from deap_vega.problem.problem import Problem

_ROUNDS = 200
_CLOSE_ENOUGH = 1e-5
_OVERDRAFT = 1000.0  # the price of overdrawing a row, so that the master always has an answer


def relax_without_links(problem: Problem, seconds: float = math.inf) -> Relaxation | None:
    p, until = problem.arrays, time.perf_counter() + seconds
    if not problem.has_choices:
        return None
    table = np.hstack([problem.work, p.use]).astype(float)
    per_period = np.concatenate([problem.peaks, 0 * p.budget]).astype(float)
    fixed = np.concatenate([0 * problem.peaks, p.budget]).astype(float)
    span = np.array([least_makespan(problem), min(p.deadline, p.horizon)], float)
    master = _Master(problem, per_period, fixed, span)
    columns: list[Ints] = []
    prices = np.zeros(len(fixed))
    best = (-math.inf, prices)
    while len(columns) < _ROUNDS and not (columns and time.perf_counter() > until):
        values = p.cost + table @ prices
        columns.append(chosen := p.first_mode[:-1] + least_modes(problem, values))
        # Whatever the prices, this Lagrangian value is a true bound.
        bound = (
            values[chosen].sum()
            - prices @ fixed
            + min(span * (p.period_cost - prices @ per_period))
        )
        best = (bound, prices) if bound > best[0] else best
        if not master.add(int(p.cost[chosen].sum()), table[chosen].sum(axis=0)):
            return None
        if master.value - best[0] <= _CLOSE_ENOUGH * master.value:
            break
        prices = master.prices
    shares = np.zeros(len(p.duration))
    for chosen, weight in zip(columns, master.weights, strict=True):
        shares[chosen] += weight
    bound, prices = best
    floors = np.full(len(shares), safe_bound(bound))
    period_price = float(prices @ per_period)
    return Relaxation(safe_bound(bound), shares.clip(0, 1), table @ prices, floors, period_price)


class _Master:
    """Rows and the objective are scaled to about 1, which keeps the simplex method steady."""

    def __init__(self, problem: Problem, per_period: Floats, fixed: Floats, span: Floats) -> None:
        p = problem.arrays
        self._lp = lp = pywraplp.Solver.CreateSolver("GLOP")
        self._unit = max(float(p.cost.mean()) * problem.size + p.period_cost * span[0], 1.0)
        self._sizes = np.maximum(fixed + per_period * span[0], 1)
        self._mix, self._goal = lp.Constraint(1, 1), lp.Objective()
        self._rows = [lp.Constraint(-math.inf, limit) for limit in fixed / self._sizes]
        self._columns: list[pywraplp.Variable] = []
        period = max(span[0], 1.0)
        makespan = lp.NumVar(*span / period, "")
        self._goal.SetCoefficient(makespan, p.period_cost * period / self._unit)
        for row, supply in zip(self._rows, per_period * period / self._sizes, strict=True):
            row.SetCoefficient(makespan, -supply)
            row.SetCoefficient(overdraft := lp.NumVar(0, math.inf, ""), -1)
            self._goal.SetCoefficient(overdraft, _OVERDRAFT)

    def add(self, cost: int, amounts: Floats) -> bool:
        """Add a column and solve again. False if the solver fails."""
        self._columns.append(column := self._lp.NumVar(0, math.inf, ""))
        self._mix.SetCoefficient(column, 1)
        self._goal.SetCoefficient(column, cost / self._unit)
        for row, amount in zip(self._rows, amounts / self._sizes, strict=True):
            row.SetCoefficient(column, amount)
        if self._lp.Solve() != self._lp.OPTIMAL:
            return False
        self.value = self._goal.Value() * self._unit
        self.prices = np.abs([row.dual_value() for row in self._rows]) * self._unit / self._sizes
        self.weights = [column.solution_value() for column in self._columns]
        return True
