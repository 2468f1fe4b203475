"""From the search's best solution to what the planner is given."""

from dataclasses import asdict, replace
from typing import Any

from deap_vega.analysis.as_late import slide_late
from deap_vega.analysis.critical_path import to_schedule
from deap_vega.analysis.warnings import Remarks, left_uncured
from deap_vega.islands.custom import Custom
from deap_vega.islands.epochs import Sizes
from deap_vega.islands.fittest import Fittest
from deap_vega.islands.settings import EXACT, PAPER, Settings
from deap_vega.model import Result, Schedule, check
from deap_vega.problem.incumbent import Incumbent
from deap_vega.problem.problem import Problem, Solution
from deap_vega.problem.serial import left_justified
from deap_vega.solver.least_change import Compiler, least_change


def answer_of(
    incumbent: Incumbent, settings: Settings, warm: bool, wait_for: Compiler
) -> dict[str, Any]:
    """A result's status and schedule. The paper's schedules stay as found, others are tidied."""
    if incumbent.best is None:
        return {"status": "infeasible" if incumbent.obstacles is not None else "unknown"}
    if isinstance(incumbent, Fittest):
        schedule, fitness = incumbent.answer()
        return {"status": "feasible", "schedule": schedule, "fitness": fitness}
    problem, best = incumbent.problem, incumbent.best
    found = [row["source"] for row in incumbent.progress if row["objective"] is not None]
    if "cp-sat" in found or (settings.algorithm in EXACT and warm):
        best = left_justified(problem, best)
    if settings.algorithm not in PAPER:
        best = least_change(problem, best, settings, incumbent.stopped, wait_for)
    # Not `incumbent.proven`: a CP-SAT thread that was left behind may have changed the best.
    status = "optimal" if best.value <= incumbent.bound else "feasible"
    return {"status": status, "schedule": checked_schedule(problem, best)}


def parameters_used(
    settings: Settings, sizes: Sizes, workers: int, custom: Custom | None
) -> dict[str, Any]:
    used = settings.limits | {"workers": workers}
    if settings.algorithm != "cp-sat":
        used |= {"islands": settings.islands, "population": sizes.hosts, "viruses": sizes.viruses}
    if settings.algorithm in PAPER and not custom:
        used |= asdict(settings.parameters)
    return used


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
