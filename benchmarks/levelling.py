"""The finish of each plan unlevelled, by a plain priority rule, and by `solve`.

python -m benchmarks.levelling PLAN... The rule is one serial pass, by least latest start.
"""

import sys
from pathlib import Path

import deap_vega as dv
from deap_vega.model import Objective
from deap_vega.problem.guide import latest_starts
from deap_vega.problem.problem import Problem
from deap_vega.problem.serial import serial_solution

SECONDS = 5


def by_priority_rule(project: dv.Project) -> dv.Schedule:
    problem = Problem(project, Objective("makespan"))
    order = problem.ordered(latest_starts(problem).tolist())
    found = serial_solution(problem, order, problem.leanest_modes)
    return problem.schedule(found.modes, found.starts)


def main(paths: list[str]) -> None:
    print("| Plan | Unlevelled | Priority rule | deap-vega | Working days saved | Proven |")
    print("|---|---|---|---|---|---|")
    for path in paths:
        project = dv.read(path)
        free, rule = by_priority_rule(project.without_capacities()), by_priority_rule(project)
        ours = dv.solve(project, "makespan", time_limit=SECONDS)
        days = (schedule.finish_date(project.calendar) for schedule in (free, rule, ours.schedule))
        saved = f"{float(rule.makespan - ours.makespan):.1f}"
        saved += " *" * (ours.schedule.lateness(project) < rule.lateness(project))
        proven = "yes" if ours.status == "optimal" else f"within {ours.gap:.1%}"
        print("", Path(path).stem, *days, saved, proven, "", sep=" | ", flush=True)
    print("* and less late on its due dates")


if __name__ == "__main__":
    main(sys.argv[1:])
