"""CP-SAT's search for an equally good schedule that moves the planner's own dates least."""

from collections.abc import Callable, Mapping

from ortools.sat.python import cp_model

from deap_vega.exact import sat
from deap_vega.exact.model import ScheduleModel, latest_makespan
from deap_vega.exact.working_time import TooLarge
from deap_vega.problem.problem import Problem, Solution


def fewest_moves(
    problem: Problem, best: Solution, planned: Mapping[int, int], halted: Callable[[], bool]
) -> Solution | None:
    """None unless it is proven in time. The measure is that of `kernels.stability`."""
    latest = latest_makespan(problem, best.value)
    try:
        model = ScheduleModel(problem, 0, latest, best.value)
        if not model.build(halted):
            return None
    except TooLarge:
        return None
    model.add(model.value <= best.value)
    terms = []
    for j, start in planned.items():
        delay, moved = model.new_int_var(0, latest, ""), model.new_bool_var("")
        model.add(delay >= model.starts[j] - start)
        model.add(delay == 0).only_enforce_if(~moved)
        terms.append(delay + problem.ticks.per_period * moved)
    model.minimize(sum(terms))
    solver = sat.new_solver(workers=1)  # one worker always gives the same answer
    if sat.run(solver, model, halted) != cp_model.OPTIMAL:
        return None
    return model.solution(list(solver.response_proto.solution))
