"""The whole problem as a CP-SAT model."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from deap_vega.exact import sat
from deap_vega.exact.bounds import least, least_makespan
from deap_vega.exact.modes import add_modes, picked, total
from deap_vega.kernels.arrays import FROM_START, TO_FINISH, Ints, Longs
from deap_vega.problem.problem import Problem, Solution

_SAFE_SUM = 2**61  # CP-SAT refuses a constraint that could overflow 64 bits


@dataclass(frozen=True)
class Listener:
    """How a search reports, from its own threads, and how it is stopped."""

    on_solution: Callable[[Solution], object]
    on_bound: Callable[[int], object]
    halted: Callable[[], bool]


def search(
    problem: Problem,
    listener: Listener,
    workers: int,
    seed: int = 0,
    to_beat: Solution | None = None,
    known_bound: int = 0,
    floors: Longs | None = None,
) -> bool:
    """Look for ever better schedules. True if it is proven that no better one is left.

    `floors` bounds the schedules that use each mode. For a cost, that rules most modes out.
    """
    p = problem.arrays
    latest = min(p.horizon, p.deadline)
    if to_beat is not None and p.period_cost:
        cheapest = int(least(problem, p.cost).sum())
        latest = min(latest, (to_beat.value - 1 - cheapest) // p.period_cost)
    if latest < least_makespan(problem):
        return True
    model = _Model(problem, latest)
    if not model.build(listener.halted):
        return False
    model.add(model.value >= known_bound)
    solver = sat.new_solver(workers, seed)
    if to_beat is not None:
        model.add(model.value < to_beat.value)
        if floors is not None:
            model.add_bool_and(~model.picks[m] for m in np.flatnonzero(floors >= to_beat.value))
        _aim_at_proof(solver, workers)

    def report(bound: float) -> None:
        # The model holds only the schedules that beat `to_beat`, so its bound can lie above that.
        if math.isfinite(bound):
            listener.on_bound(min(math.ceil(bound - 1e-6), to_beat.value if to_beat else _SAFE_SUM))

    solver.best_bound_callback = report
    status = sat.run(solver, model, listener.halted, _Reporter(model, listener))
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


def _aim_at_proof(solver: cp_model.CpSolver, workers: int) -> None:
    """Evolution supplies the schedules, so no thread goes to CP-SAT's own local search."""
    solver.parameters.num_full_subsolvers = workers
    solver.parameters.use_lns = False
    solver.parameters.use_feasibility_jump = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1


class _Model(cp_model.CpModel):
    def __init__(self, problem: Problem, latest: int) -> None:
        super().__init__()
        p = problem.arrays
        self.problem, self.latest = problem, latest
        self.picks = add_modes(self, problem, range(len(p.budget)))
        self.makespan = self.new_int_var(least_makespan(problem), latest, "")
        self.starts = [self.new_int_var(start, latest, "") for start in problem.earliest[0]]
        self.ends = [self.new_int_var(end, latest, "") for end in problem.earliest[1]]
        self.value = total(self.picks, p.cost) + p.period_cost * self.makespan
        self.minimize(self.value)

    def build(self, halted: Callable[[], bool]) -> bool:
        """Add the constraints. False if halted first: on a large project this takes seconds."""
        p = self.problem.arrays
        intervals = []
        for j, due in enumerate(p.due.tolist()):
            if halted():
                return False
            size = self._chosen(j, p.duration)
            intervals.append(self.new_interval_var(self.starts[j], size, self.ends[j], ""))
            if due < self.latest:
                self.add(self.ends[j] <= due)
        for before, after, kind, lag in self.problem.edges:
            source = (self.starts if kind & FROM_START else self.ends)[before]
            target = (self.ends if kind & TO_FINISH else self.starts)[after]
            self.add(target >= source + lag)
        for j in self.problem.finishers:
            self.add(self.makespan >= self.ends[j])
        return all(
            self._add_renewable(k, work, intervals, halted)
            for k, work in enumerate(self.problem.work.T)
        )

    def _add_renewable(
        self, k: int, work: Longs, intervals: list[cp_model.IntervalVar], halted: Callable[[], bool]
    ) -> bool:
        p = self.problem.arrays
        peak = int(p.step_capacity[:, k].max())
        users, demands = [], []
        for j in np.flatnonzero(np.maximum.reduceat(p.demand[:, k], p.first_mode[:-1])).tolist():
            if halted():
                return False
            users.append(intervals[j])
            demands.append(self._chosen(j, p.demand[:, k]))
        spans = pairwise([*p.step_time.tolist(), p.horizon])
        for (first, end), capacity in zip(spans, p.step_capacity[:, k].tolist(), strict=True):
            if capacity < peak and first < end:  # a lower capacity is a booking of the difference
                users.append(self.new_fixed_size_interval_var(first, end - first, ""))
                demands.append(peak - capacity)
        self.add_cumulative(users, demands, peak)
        # Redundant, but it ties the modes to the makespan, which lifts the bound a long way.
        if sum(work.tolist()) + peak * self.latest < _SAFE_SUM:
            self.add(total(self.picks, work) <= peak * self.makespan)
        return True

    def _chosen(self, activity: int, table: Ints) -> cp_model.IntVar | int:
        """The entry of a per-mode table that the activity's mode selects."""
        first, last = self.problem.arrays.first_mode[activity : activity + 2].tolist()
        picks, values = self.picks[first:last], table[first:last].tolist()
        if len(set(values)) == 1:
            return int(values[0])
        variable = self.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        self.add(variable == total(picks, table[first:last]))
        for pick, value in zip(picks, values, strict=True):
            self.add(variable == value).only_enforce_if(pick)
        return variable


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: _Model, listener: Listener) -> None:
        super().__init__()
        self._model, self._listener = model, listener

    def on_solution_callback(self) -> None:
        problem, values = self._model.problem, list(self.response_proto.solution)
        starts = np.array([values[start.index] for start in self._model.starts], np.int32)
        self._listener.on_solution(problem.solution(picked(problem, values), starts))
