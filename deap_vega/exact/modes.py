"""Choosing modes within the budgets, or proving that there is no such choice."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from deap_vega.exact import sat
from deap_vega.kernels.arrays import Ints, Longs
from deap_vega.model.values import number_text
from deap_vega.problem.problem import Problem


@dataclass(frozen=True)
class ModeChoice:
    """Modes within the budgets, or why there are none. With neither, time ran out."""

    modes: Ints | None = None
    clash: str | None = None


def add_modes(
    model: cp_model.CpModel, problem: Problem, budgets: Iterable[int]
) -> list[cp_model.IntVar]:
    """A Boolean for each mode, one true for each activity, within the given budgets."""
    p = problem.arrays
    picks = [model.new_bool_var("") for _ in p.duration]
    for first, last in pairwise(p.first_mode.tolist()):
        model.add_exactly_one(picks[first:last])
    for k in budgets:
        model.add(total(picks, p.use[:, k]) <= int(p.budget[k]))
    return picks


def total(picks: Sequence[cp_model.IntVar], values: Longs | Ints) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(picks, values.tolist())


def picked(problem: Problem, values: Sequence[int]) -> Ints:
    """The modes in a solution of a model whose first variables came from `add_modes`."""
    first_mode = problem.arrays.first_mode
    chosen = np.flatnonzero(list(values)[: first_mode[-1]])
    return (chosen - first_mode[:-1]).astype(np.int32)


def choose_modes(problem: Problem, halted: Callable[[], bool]) -> ModeChoice:
    budgets = list(range(len(problem.budgets)))
    status, modes = _attempt(problem, budgets, halted)
    if status != cp_model.INFEASIBLE:
        return ModeChoice(modes)
    for budget in budgets.copy():  # leave out each budget that the others clash without
        others = [k for k in budgets if k != budget]
        if _attempt(problem, others, halted)[0] == cp_model.INFEASIBLE:
            budgets = others
    clashing = (problem.budgets[k].resource for k in budgets)
    names = " and ".join(f"{r.name} ({number_text(r.capacity or 0)})" for r in clashing)
    return ModeChoice(clash=f"the budgets clash: no choice of modes stays within {names} at once")


def _attempt(
    problem: Problem, budgets: list[int], halted: Callable[[], bool]
) -> tuple[sat.Status, Ints | None]:
    if halted():
        return cp_model.UNKNOWN, None
    model = cp_model.CpModel()
    add_modes(model, problem, budgets)
    solver = sat.new_solver(workers=1)  # one worker always gives the same answer
    solver.parameters.cp_model_presolve = False
    status = sat.run(solver, model, halted)
    return status, picked(problem, solver.response_proto.solution) if status in sat.SOLVED else None
