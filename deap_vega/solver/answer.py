"""From the search's best solution to what the planner is given."""

from dataclasses import replace

from deap_vega.analysis.as_late import slide_late
from deap_vega.analysis.critical_path import to_schedule
from deap_vega.analysis.warnings import Remarks, left_uncured
from deap_vega.model import Result, Schedule, check
from deap_vega.problem.problem import Problem, Solution


def checked_schedule(problem: Problem, solution: Solution) -> Schedule:
    project, schedule = problem.project, problem.schedule(solution.modes, solution.starts)
    # With nothing to level, the answer is the critical-path schedule, whatever the file's dates.
    to_planned = bool(problem.renewables)
    if any(a.as_late_as_possible or (to_planned and a.planned_start) for a in project.activities):
        modes = {placement.id: mode for placement, mode in schedule.modes(project)}
        spans = slide_late(project, modes, schedule.spans(project), to_planned=to_planned)
        schedule = to_schedule(project, modes, spans)
    if faults := check(project, schedule, problem.goal.limit):
        raise RuntimeError(f"the solver built a schedule that does not hold: {faults[0]}")
    return schedule


def with_remarks(result: Result, about_input: Remarks) -> Result:
    left = () if result.schedule is None else left_uncured(result.project, result.schedule)
    warnings, notes, risk = (*about_input.warnings, *left), about_input.notes, result.risk
    if risk:
        warnings, notes = (*risk.warnings, *warnings), (*risk.notes, *notes)
        risk = replace(risk, warnings=warnings, notes=notes)
    return replace(result, warnings=warnings, notes=notes, risk=risk)
