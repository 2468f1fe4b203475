"""deap-vega risk"""

import argparse
from pathlib import Path

from deap_vega.cli import inputs, risk_flags, search_flags
from deap_vega.cli.progress import live_progress
from deap_vega.cli.running import Output, load_solver, stop_on_signals
from deap_vega.formats.stored.result_json import read_claim, result_to_dict
from deap_vega.formats.stored.risk_json import risk_to_dict
from deap_vega.islands.settings import Settings
from deap_vega.model import InputError, Objective, Project, Schedule
from deap_vega.report.folder import save_risk


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_project_arguments(parser)
    risk_flags.add_risk_arguments(parser)
    inputs.add_objective_arguments(parser)
    add = parser.add_argument_group("the schedule to simulate").add_argument
    add("--start-from", metavar="RESULT", help="a result.json or its run folder (default: solve)")
    add("--time-limit", type=float, metavar="S", help="solve as `solve` does, for this long")
    add("--seed", type=int, default=0, metavar="N", help="of the search and the samples (0)")
    search_flags.add_output_arguments(parser)
    search_flags.add_worker_arguments(parser)


def run(args: argparse.Namespace) -> int:
    uncertainty = risk_flags.load_uncertainty(args)
    project = inputs.load_project(args)
    from deap_vega.report.summary import risk_summary, summary
    from deap_vega.solver import risk
    from deap_vega.solver.search import Hooks

    schedule, earlier = _earlier(args.start_from, project)
    goal = risk.goal_for(project, args.objective, args.period_cost, inputs.deadline(args), earlier)
    settings = risk.search_settings(project, args.time_limit, args.seed, args.workers)
    output = Output.open(args.json, args.out, project)
    load_solver(
        settings if schedule is None else Settings(algorithm="tuned"), project, simulates=True
    )
    with stop_on_signals() as stop:
        output.get_ready()
        with live_progress(settings.time_limit) as show:
            result = risk.assess(project, goal, uncertainty, settings, Hooks(stop, show), schedule)
        output.save(lambda folder: save_risk(result, folder, solved=schedule is None))
        if (found := result.risk) is None:
            output.tell(lambda: result_to_dict(result), lambda full: summary(result, full))
        else:
            output.tell(lambda: risk_to_dict(found), lambda full: risk_summary(found, full))
    return output.exit_code(found is not None, result.interrupted)


def _earlier(given: str | None, project: Project) -> tuple[Schedule | None, Objective | None]:
    from deap_vega.solver.risk import require_sound

    if given is None:
        return None, None
    path = Path(given, "result.json") if Path(given).is_dir() else Path(given)
    claim = read_claim(path)
    if not claim.schedule:
        raise InputError(f"{path}: this result holds no schedule")
    try:
        require_sound(project, claim.schedule)
    except InputError as error:
        raise error.within(path) from None
    return claim.schedule, claim.goal
