"""`deap-vega check`: verify anyone's schedule, and the figures that are claimed for it."""

import argparse
from collections.abc import Iterator
from decimal import Decimal

from deap_vega.analysis.warnings import left_uncured
from deap_vega.cli import inputs
from deap_vega.cli.exits import NO_SCHEDULE, SCHEDULE
from deap_vega.formats.stored.result_json import Claim, read_claim
from deap_vega.model import Objective, Project, Schedule, check
from deap_vega.model.values import number_text, printable, to_decimal

_HALF_A_CENT = Decimal("0.005")  # other programs add up in floating point


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_project_arguments(parser)
    parser.add_argument("result", metavar="RESULT", help="a result file, such as result.json")
    inputs.add_objective_arguments(parser)
    parser.epilog = "The objective and unit costs are the result's own, unless flags replace them."


def run(args: argparse.Namespace) -> int:
    project, claim = inputs.load_project(args), read_claim(args.result)
    if not claim.schedule:
        print(printable(f"The result holds no schedule (status: {claim.status or 'not given'})."))
        return NO_SCHEDULE
    project = _priced(project, claim, args)
    goal = _goal(project, claim, args)
    violations = check(project, claim.schedule, goal.limit)
    figures = _figures(project, claim.schedule, goal)
    # A result that does not say what it minimised may have minimised either.
    either = claim.goal is None and args.objective is None
    violations += _false_claims(claim, figures, either)
    for violation in violations:
        print(printable(violation))
    if violations:
        print(
            f"The result does not hold: {len(violations)} violation{'s' * (len(violations) > 1)}."
        )
        return NO_SCHEDULE
    makespan = number_text(claim.schedule.makespan)
    print(f"The schedule holds: cost {figures['cost']:,.2f}, makespan {makespan}.")
    for warning in left_uncured(project, claim.schedule):
        print(printable(f"Warning: {warning}"))
    return SCHEDULE


def _priced(project: Project, claim: Claim, args: argparse.Namespace) -> Project:
    """The project at the result's prices. Says so where they replace the project's own."""
    flagged = inputs.unit_costs(args)
    prices = {}
    for resource in project.resources:
        price = claim.unit_costs.get(resource.name, resource.unit_cost)
        if resource.name not in flagged and price != resource.unit_cost:
            prices[resource.name] = price
            if resource.unit_cost:
                note = f"the result prices {resource.name} at {price}, not {resource.unit_cost}"
                print(printable(f"Note: {note}."))
    return project.with_unit_costs(prices) if prices else project


def _goal(project: Project, claim: Claim, args: argparse.Namespace) -> Objective:
    own, deadline = claim.goal, inputs.deadline(args)
    if own is None:
        return inputs.load_objective(args, project)
    return Objective.of(
        project,
        args.objective or own.kind,
        own.period_cost if args.period_cost is None else args.period_cost,
        own.limit if deadline is None else deadline,
    )


def _figures(project: Project, schedule: Schedule, goal: Objective) -> dict[str, Decimal]:
    """The true figures. There is no cost if the schedule names what the project does not have."""
    figures = {"makespan": to_decimal(schedule.makespan)}
    modes = {(activity.id, mode.name) for activity in project.activities for mode in activity.modes}
    known = all((placement.id, placement.mode) in modes for placement in schedule)
    if known and all(target.id in schedule for target in project.targets):
        figures["cost"] = schedule.cost(project)
        figures["objective"] = goal.value(schedule.exact_cost(project), schedule.makespan)
    return figures


def _false_claims(claim: Claim, figures: dict[str, Decimal], either: bool) -> Iterator[str]:
    stated = claim.figures
    if either and stated.get("objective") == figures["makespan"]:
        figures = figures | {"objective": figures["makespan"]}
    for name, true in figures.items():
        if name in stated and abs(stated[name] - true) >= _HALF_A_CENT:
            yield f"the result states the {name} {stated[name]}, but it is {true}"
    bound, objective = stated.get("lower_bound"), stated.get("objective")
    if bound is not None and objective is not None and bound - objective >= _HALF_A_CENT:
        yield f"the result states the lower bound {bound}, above its own objective {objective}"
    if claim.status in ("infeasible", "unknown"):
        yield f"the result has the status {claim.status}, yet holds a schedule"
