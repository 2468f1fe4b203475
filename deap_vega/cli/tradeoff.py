"""deap-vega tradeoff"""

import argparse

from deap_vega.cli import inputs, search_flags
from deap_vega.cli.progress import live_progress
from deap_vega.cli.running import Output, load_solver, stop_on_signals
from deap_vega.formats.stored.result_json import tradeoff_to_dict
from deap_vega.islands.settings import TRADEOFF_SECONDS, Settings
from deap_vega.model import Objective
from deap_vega.report.folder import save_tradeoff


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_project_arguments(parser, optional=True)
    add = parser.add_argument
    add("--deadline", metavar="D", help="leave out finishes after this period or date")
    add(
        "--time-limit",
        type=float,
        default=TRADEOFF_SECONDS,
        metavar="S",
        help="for the whole curve (%(default)g)",
    )
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    search_flags.add_output_arguments(parser)
    search_flags.add_worker_arguments(parser)


def run(args: argparse.Namespace) -> int:
    settings = Settings(time_limit=args.time_limit, seed=args.seed, workers=args.workers)
    project = inputs.load_project(args)
    goal = Objective.of(project, "makespan", deadline=inputs.deadline(args))
    output = Output.open(args.json, args.out, project)
    load_solver(settings, project)
    from deap_vega.report.summary import tradeoff_summary
    from deap_vega.solver.search import Hooks
    from deap_vega.solver.tradeoff import trace

    with stop_on_signals() as stop:
        output.get_ready()
        with live_progress(settings.time_limit) as show:
            curve = trace(project, goal, settings, Hooks(stop, show))
        output.save(lambda folder: save_tradeoff(curve, folder))
        output.tell(lambda: tradeoff_to_dict(curve), lambda full: tradeoff_summary(curve, full))
    return output.exit_code(bool(curve.points), curve.interrupted)
